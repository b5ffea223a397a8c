//! What people write who know Rast, MPass or the paper, and how it is spelt here.
//!
//! A habit is tried only where the parser has failed, and counts only if the parser then reads on.
//! In a pattern, `$o` is the declaration's provided channel, `$f` a declared process, `$t` a
//! declared type, `$n` a numeral
//! where a label is due, `$z` the names up to the end of the line, and any other `$x` a name. A
//! pattern holds the token at which the parser failed, unless it ends in `…`.

pub struct Habit {
    pub pattern: &'static str,
    pub spelling: &'static str,
    /// What takes the place of the bracket that closes the pattern's first.
    pub closer: Option<&'static str>,
    pub lesson: &'static str,
}

const fn habit(pattern: &'static str, spelling: &'static str, lesson: &'static str) -> Habit {
    Habit { pattern, spelling, closer: None, lesson }
}

impl Habit {
    const fn closed_by(self, closer: &'static str) -> Habit {
        Habit { closer: Some(closer), ..self }
    }
}

const FORWARD: &str = "a forward is written `used -> provided`, or `provided <- used`";
const BRACES: &str = "a label is received with `case a { l => … | … }`";
const BARS: &str = "branches are separated by `|`";
const ARROW: &str = "a branch is written `label => …`";
const CALL: &str = "a call takes its channels in parentheses, as in `f(a, b)`";
const LAST_CALL: &str = "a call that ends a process does not name the channel that it provides";
const RECEIVE: &str = "a channel is received with `x <- recv a;`";
const LABEL: &str = "a label is sent with `a.l;`";
const BINDING: &str = "a new channel is bound with `x <- …;`";
const BARE: &str = "an action takes its channels without parentheses";
const HEADER: &str = "a header is written `proc f(a: A, b: B) |- c: C`";
const BINDER: &str = "a type with `unfold` messages is written `rec x. A` or `corec x. A`";
const FIELDS: &str = "the labels of a choice are separated by `,`";
const ARGUMENTS: &str = "type arguments and parameters stand in one pair of square brackets";

pub const CHOICE: &str = "a choice is written `+{l: A, …}` or `&{l: A, …}`";

/// The first that fits is taken.
pub const HABITS: &[Habit] = &[
    habit("$a <-> $o", "$a -> $o", FORWARD),
    habit("$a <-> $b", "$a <- $b", FORWARD),
    habit("fwd $a $o", "$a -> $o", FORWARD),
    habit("fwd $a $b", "$a <- $b", FORWARD),
    habit("forward $a $o", "$a -> $o", FORWARD),
    habit("forward $o $a", "$o <- $a", FORWARD),
    habit("$a => $o", "$a -> $o", FORWARD),
    habit("match $a with {", "case $a {", BRACES),
    habit("match $a {", "case $a {", BRACES),
    habit("case $a (", "case $a {", BRACES).closed_by("}"),
    habit("case $a of (", "case $a {", BRACES).closed_by("}"),
    habit("case $a of", "case $a", BRACES),
    habit("recv $a ( ' $l =>", "case $a { $l =>", BRACES).closed_by("}"),
    habit("recv $a ( ( ) =>", "wait $a;", "the close message is received with `wait`")
        .closed_by(""),
    habit("recv $a ( $x =>", "$x <- recv $a;", RECEIVE).closed_by(""),
    habit("recv $a $x", "$x <- recv $a", RECEIVE),
    habit("$x = recv $a", "$x <- recv $a", RECEIVE),
    habit("<- receive $a", "<- recv $a", RECEIVE),
    habit("recv $a unfold", "unfold <- recv $a", "`unfold` is received with `unfold <- recv a;`"),
    habit("send $a ( )", "close $a", "the close message is sent with `close`"),
    habit("send $a ' $l", "$a.$l", LABEL),
    habit("$a ! $l", "$a.$l", LABEL),
    habit("$a . $l .", "$a.$l; $a.", LABEL),
    habit("close ( $a )", "close $a", BARE),
    habit("wait ( $a )", "wait $a", BARE),
    habit("recv ( $a )", "recv $a", BARE),
    habit("send ( $a , $b )", "send $a $b", BARE),
    habit(", $l =>", " | $l =>", BARS),
    habit("; $l =>", " | $l =>", BARS),
    habit("$l ->", "$l =>", ARROW),
    habit("$l :", "$l =>", ARROW),
    habit("<- call $f $y $z", "<- $f($z)", CALL),
    habit("call $f $y $z", "$f($z)", CALL),
    habit("$o <- $f <- $z", "$f($z)", LAST_CALL),
    habit("$o <- $f $z", "$f($z)", LAST_CALL),
    habit("$o <- …", "", LAST_CALL),
    habit("$f <- $z", "$f($z)", CALL),
    habit("$f $z", "$f($z)", CALL),
    habit("] $z", "]($z)", CALL),
    habit("|- (", "|- ", HEADER).closed_by(""),
    habit(") (", ", ", HEADER),
    habit(") ->", ") |-", HEADER),
    habit(": :", ":", HEADER),
    habit(". |-", "|-", HEADER),
    habit("proc $f : .", "proc $f", HEADER),
    habit("proc $f :", "proc $f", HEADER),
    habit("mu $x .", "rec $x.", BINDER),
    habit("nu $x .", "corec $x.", BINDER),
    habit("' $l", "$l", "a name or a label starts with a letter, not with `'`"),
    habit("$n", "b$n", "a label starts with a letter, not with a digit"),
    habit("$x <=", "$x <-", BINDING),
    habit("let $x =", "$x <-", BINDING),
    habit("let $x <-", "$x <-", BINDING),
    habit("$x = $f", "$x <- $f", BINDING),
    habit("->", "-o", "the type that receives a channel is written `A -o B`"),
    habit("( )", "1", "the type of the close message is written `1`"),
    habit("+ (", "+{", CHOICE).closed_by("}"),
    habit("& (", "&{", CHOICE).closed_by("}"),
    habit("{ $l =", "{$l:", CHOICE),
    habit(", $l =", ", $l:", CHOICE),
    habit("| $l :", ", $l:", FIELDS),
    habit("; $l :", ", $l:", FIELDS),
    habit("] [", ", ", ARGUMENTS),
    habit("$t (", "$t[", ARGUMENTS).closed_by("]"),
    habit("$t < $z >", "$t[$z]", ARGUMENTS),
    habit("type $t $z =", "type $t[$z] =", ARGUMENTS),
    habit("$t $z", "$t[$z]", ARGUMENTS),
    habit(";", "", "`;` stands only between an action and what follows it"),
];
