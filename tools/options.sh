# shellcheck shell=bash
# The options for CMake that all builds share. Sourced by ./bootstrap.

# The native, the portable and the GPU builds compile their host files alike, and so only once.
export CCACHE_DIR=${cache:?}/ccache CCACHE_BASEDIR=$PWD

shared_options() {
  ! command -v ccache >/dev/null || echo -DKINEMESH_HOST_LAUNCHER=ccache
  [[ -z ${CI:-} ]] || echo -DKINEMESH_WERROR=ON
}
