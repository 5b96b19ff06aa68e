# shellcheck shell=bash
# The races of perf/races/, and their rivals. Sourced by ./bootstrap.

install_rivals() {
  local bacoli=${cache:?}/python-bacoli
  export FFLAGS='-O3 -march=native'
  install_python_packages "$cache/python-races" 'clawpack==5.14.*' 'numpy==2.*' 'scipy==1.*' h5py
  [[ ! -f $bacoli/installed ]] || return 0
  say "installing bacoli-py into $bacoli; it needs Python 3.11 or older"
  /usr/bin/python3 -m venv --system-site-packages "$bacoli"
  "$bacoli/bin/pip" install --quiet --no-deps numpy==1.23.5 'setuptools<60' wheel packaging
  FFLAGS+=' -fallow-argument-mismatch' \
    "$bacoli/bin/pip" install --quiet --no-deps --no-build-isolation bacoli-py==1.0.31.0.3
  touch "$bacoli/installed"
}

# run_races PROGRAM [WORD]...
run_races() {
  install_rivals
  "$cache/python-races/bin/python" -B perf/races/main.py "$1" "$cache/python-bacoli/bin/python" "${@:2}"
}
