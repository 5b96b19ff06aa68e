"""The choice of time, field and file for a picture."""

from support import FRONT, HEAT, CommandTest


class Plot(CommandTest):
    def setUp(self):
        super().setUp()
        self.run_case(HEAT + '[fields.slope]\nvalue = "x"')

    def picture(self, *options):
        self.kinemesh("plot", "case.h5", "-o", "a.png", *options)
        return self.files()["a.png"]

    def test_formats(self):
        for name, mark in [("a.png", b"PNG"), ("a.svg", b"<svg"), ("a.pdf", b"%PDF")]:
            self.assertEqual(self.kinemesh("plot", "case.h5", "-o", name).stderr, "")
            self.assertIn(mark, self.files()[name][:100])

    def test_defaults_are_the_last_time_and_the_first_field(self):
        self.kinemesh("plot", "case.h5")
        default = self.files()["case.png"]
        self.assertEqual(default, self.picture("--time", "0.2", "--field", "u"))
        self.assertNotEqual(default, self.picture("--time", "0"))
        self.assertNotEqual(default, self.picture("--field", "slope"))

    def test_a_window_shows_a_part(self):
        self.assertEqual(self.picture("--window", "0", "2", "0", "1"), self.picture())
        self.assertNotEqual(self.picture("--window", "-0.5", "1.5", "0", "1"), self.picture())
        for window in ["1 0 0 1", "3 4 0 1", "0 1 0 1e-9", "0 nan 0 1"]:
            self.assert_refused(["plot", "case.h5", "--window", *window.split()], "the window's")

    def test_the_nearest_time_is_named_if_it_differs(self):
        plot = ["plot", "case.h5", "-o", "a.png", "--time"]
        self.assertIn("t = 0.15", self.kinemesh(*plot, "0.14").stderr)
        self.assertEqual(self.kinemesh(*plot, "0.15").stderr, "")

    def test_a_result_without_fields(self):
        self.run_case(FRONT.split("[fields")[0] + '[monitor]\ndensity = "1 + x"')
        self.picture()
        self.assert_refused(["plot", "case.h5", "--field", "u"], "only a mesh")

    def test_mistakes(self):
        self.assert_refused(["plot", "case.h5", "--time", "7"], "t = 0 to 0.2")
        self.assert_refused(["plot", "case.h5", "--time", "nan"], "t = 0 to 0.2")
        self.assert_refused(["plot", "case.h5", "--field", "slpoe"], 'did you mean "slope"?')
        self.assert_refused(["plot", "case.h5", "-o", "a.jpg"], ".png, .svg or .pdf")
        self.assert_refused(["plot", "case.h5", "-o", "absent/a.png"], "does not exist")
        self.assert_refused(["plot", "absent.h5"], "absent.h5", "No such file")
        self.assert_refused(["plot", "case.toml"], "not an HDF5 file")
