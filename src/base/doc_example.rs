//! Macros that write the examples in the public documentation, so that their setup is written once.
//!
//! Each expands to the text of a doctest, and is used as `#[doc = example!(…)]`.

/// An example whose `$line`s can use `course`, a `program` with the given text, its `derivation`, and
/// an empty buffer `out`.
macro_rules! example {
    (program: $program:literal, $($line:literal),+ $(,)?) => {
        concat!(
            "\n```\n",
            "# use whiletree::*;\n",
            "# let course = Course::built_in(Course::built_in_names().next().unwrap())?;\n",
            "let program = Source::new(\"example\", ", stringify!($program), ");\n",
            "// Given: a `course`, this program's `derivation` in it, and an empty buffer `out`.\n",
            "# let derivation = Derivation::new(&course, &program, &Settings::default())?;\n",
            "# let mut out = Vec::<u8>::new();\n",
            $($line, "\n",)+
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```"
        )
    };
}

/// An example that writes a program's derivation in `$format` with one option set by `$setting`, and
/// asserts that the output contains `$expected`.
macro_rules! option_example {
    (program: $program:literal, $format:literal, $setting:literal, $expected:literal) => {
        concat!(
            "\n```\n",
            "# use whiletree::*;\n",
            "# let course = Course::built_in(Course::built_in_names().next().unwrap())?;\n",
            "let program = Source::new(\"example\", ",
            stringify!($program),
            ");\n",
            "let derivation = Derivation::new(&course, &program, &Settings::default())?;\n",
            "let (mut options, mut out) = (Options::new(Format::",
            $format,
            "), Vec::new());\n",
            "options.",
            $setting,
            ";\n",
            "derivation.write(&options, &mut out)?;\n",
            "assert!(String::from_utf8(out)?.contains(",
            stringify!($expected),
            "));\n",
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```"
        )
    };
}
