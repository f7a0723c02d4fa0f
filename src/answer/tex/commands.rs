//! What LaTeX's own commands mean for a formula.

use crate::notation::tex::{Math, greek_named};
use crate::term::Symbol;

pub(super) enum Meaning {
    Text(String),
    /// Its argument is a word of its own.
    Font,
    /// It leaves this text, and swallows this many arguments.
    Drops(usize, &'static str),
    /// It leaves this text, and swallows a length.
    Length(&'static str),
    /// This combining accent on its argument.
    Accent(char),
}

const TEXTS: &[(&str, &str)] = &[
    ("→", "rightarrow longrightarrow textrightarrow leadsto rightsquigarrow hookrightarrow"),
    ("⇒", "Longrightarrow implies"),
    ("⇓", "downarrow"),
    ("↦", "longmapsto"),
    (":=", "coloneqq coloneq gets leftarrow colonequals"),
    ("=", "equiv triangleq doteq"),
    ("≤", "le leqslant"),
    ("≥", "ge geqslant"),
    ("≠", "ne"),
    ("¬", "lnot sim"),
    ("∧", "land &"),
    ("∨", "lor"),
    ("*", "star ast"),
    ("/", "div"),
    (" mod ", "bmod mod %"),
    ("⟦", "llbracket lBrack textlbrackdbl"),
    ("⟧", "rrbracket rBrack textrbrackdbl"),
    ("⟨", "textlangle"),
    ("⟩", "textrangle"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("{", "lbrace"),
    ("}", "rbrace"),
    ("<", "lt textless"),
    (">", "gt textgreater"),
    ("~", "textasciitilde"),
    (":", "colon"),
    ("_", "_"),
    ("'", "prime"),
    ("⊨", "models vDash"),
    ("⊭", "nvDash"),
    ("↛", "nrightarrow nRightarrow"),
    ("max", "max"),
    ("min", "min"),
    ("?", "wtblank"),
    ("^", "uparrow"),
    ("⊥", "bot"),
    ("⊤", "top"),
    ("∅", "emptyset varnothing"),
    ("…", "dots ldots cdots ddots dotsb"),
    ("å", "aa"),
    ("æ", "ae"),
    ("ø", "o"),
    ("ß", "ss"),
    (" ", ", : ; > \n \t space enspace thinspace medspace thickspace"),
    ("\t", "quad qquad hfill hfil and"),
    ("\n", "newline cr par"),
    (
        "",
        "! / relax displaystyle textstyle scriptstyle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr middle \
         mathrel mathbin mathord mathop mathopen mathclose mathpunct mathinner ensuremath mbox hbox vcenter smash \
         boxed fbox underline overline nonumber notag hline centering noindent strut mathstrut \
         tiny scriptsize footnotesize small normalsize large Large normalfont selectfont rm bf it tt sf sc cal \
         rmfamily ttfamily sffamily bfseries itshape scshape upshape allowbreak nobreak limits nolimits fCenter \
         protect xspace ( ) begingroup endgroup wtsetup",
    ),
];

const FONTS: &str = "text textrm textit texttt textbf textsf textsc textnormal textup textsl emph mathrm mathit mathtt \
    mathbf mathsf mathcal mathscr mathbb mathfrak mathnormal boldsymbol bm operatorname";

fn is_among(name: &str, names: &str) -> bool {
    name == " " && names.starts_with(", :")
        || names.split(' ').any(|own| own == name && !own.is_empty())
}

pub(super) fn meaning(name: &str) -> Option<Meaning> {
    let printed = || {
        Symbol::ALL
            .iter()
            .find(|&&own| Math::of(own).markup.strip_prefix('\\') == Some(name))
            .map(|own| own.unicode())
    };
    let accent = "'`^\"~=.uvHrck".chars().zip("\u{301}\u{300}\u{302}\u{308}\u{303}\u{304}\u{307}\u{306}\u{30C}\u{30B}\u{30A}\u{327}\u{328}".chars());
    Some(match name {
        "label" | "vspace" | "phantom" | "hphantom" | "vphantom" | "color" | "textcolor"
        | "fontencoding" | "scalebox" | "raisebox" | "cline" => Meaning::Drops(1, ""),
        "fontsize" | "rule" | "resizebox" | "setlength" | "multicolumn" => Meaning::Drops(2, ""),
        "intertext" | "shortintertext" => Meaning::Drops(1, "\n"),
        "hspace" => Meaning::Drops(1, "\t"),
        "tag" => Meaning::Text("\t".to_owned()),
        "hskip" => Meaning::Length("\t"),
        "kern" | "mkern" | "mskip" => Meaning::Length(" "),
        "arraycolsep"
        | "hsize"
        | "linewidth"
        | "thickness"
        | "shiftright"
        | "parskip"
        | "abovedisplayskip"
        | "abovedisplayshortskip" => Meaning::Length(""),
        "acute" => Meaning::Accent('\u{301}'),
        _ if is_among(name, FONTS) => Meaning::Font,
        _ => match accent.into_iter().find(|(own, _)| name.len() == 1 && name.starts_with(*own)) {
            Some((_, mark)) => Meaning::Accent(mark),
            None => {
                let listed =
                    TEXTS.iter().find(|(_, names)| is_among(name, names)).map(|(text, _)| *text);
                Meaning::Text(
                    listed
                        .or_else(printed)
                        .map(str::to_owned)
                        .or_else(|| greek_named(name).map(String::from))?,
                )
            }
        },
    })
}
