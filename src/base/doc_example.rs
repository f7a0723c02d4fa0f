//! The setting that most examples in the documentation share.

/// An example that is given `course`, a `program` with this text, its `derivation` and an empty `out`.
macro_rules! example {
    ($program:literal, $($line:literal),+ $(,)?) => {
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

/// An example that writes a program's derivation with one option set, and finds a text in the output.
macro_rules! option_example {
    ($program:literal, $format:literal, $setting:literal, $found:literal) => {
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
            stringify!($found),
            "));\n",
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```"
        )
    };
}
