//! What the checker is asked and what it answers.

wire! {
    #[derive(Copy, Default, Eq)]
    pub enum Language {
        /// Session-typed processes.
        #[default]
        Sill,
        /// Multiset rewriting systems.
        Mrs,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct CheckOptions {
        pub language: Language,
        /// Also say what holds at this offset.
        pub at: Option<u32>,
        /// Also give the typing derivation of this process or context.
        pub derivation: Option<String>,
    }

    #[derive(Default)]
    pub struct Checked {
        pub diagnostics: Vec<Diagnostic>,
        /// They leave the program valid. A gap's gives its judgment, and each of its fixes is
        /// something that the types allow there.
        #[serde(default)]
        pub warnings: Vec<Diagnostic>,
        pub entries: Vec<Entry>,
        /// In the order of the text. Checking does not prove them.
        #[serde(default)]
        pub laws: Vec<Law>,
        /// Every declaration in the order of the text, those with errors too.
        #[cfg(not(embed))]
        #[serde(default)]
        pub outline: Vec<Heading>,
        pub cursor: Option<Cursor>,
        /// The root comes first. Null unless it was asked for and the declaration has a body.
        pub derivation: Option<Vec<Inference>>,
    }

    #[derive(Copy, Eq)]
    pub struct Range {
        pub from: u32,
        pub to: u32,
    }

    /// An error or a warning. Lines and columns count from 1, and columns count characters.
    pub struct Diagnostic {
        pub message: String,
        pub from: u32,
        pub to: u32,
        pub line: u32,
        pub column: u32,
        pub related: Vec<Related>,
        pub hints: Vec<String>,
        pub fixes: Vec<Fix>,
    }

    /// A second place that explains an error.
    pub struct Related {
        pub message: String,
        pub from: u32,
        pub to: u32,
        pub line: u32,
        pub column: u32,
    }

    /// Replaces the range with `text`.
    pub struct Fix {
        pub title: String,
        pub from: u32,
        pub to: u32,
        pub text: String,
    }

    /// A declaration, or a context with a process that fits it, as in `k[f]`.
    pub struct Entry {
        pub name: String,
        pub kind: EntryKind,
        /// As in `(i: nat) ⊢ o: nat`. Empty for a rule.
        pub signature: String,
        /// Its type parameters. If it has any, a run names an instance, as in `append[nat]`.
        #[serde(default)]
        pub parameters: Vec<String>,
        /// Entries with the same number can be compared. Null for a context or a rule.
        pub interface: Option<u32>,
        /// It is a process that has no type parameters, and reaches no `assume`.
        pub runnable: bool,
        /// It can reach a gap.
        #[serde(default)]
        pub unfinished: bool,
        /// It runs when no process is named.
        pub default: bool,
        pub range: Range,
    }

    #[derive(Copy, Eq)]
    pub enum EntryKind {
        Proc,
        Assume,
        Context,
        Plugged,
        Rule,
    }

    /// Its sides can be run and compared, as `NAME.left` and `NAME.right`.
    #[non_exhaustive]
    pub struct Law {
        pub name: String,
        pub relation: LawRelation,
        pub signature: String,
        pub range: Range,
        pub name_range: Range,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum LawRelation {
        /// `~`
        Equal,
        /// `<=`
        Below,
        /// `!~`
        Apart,
    }

    /// A declaration in an outline. An `init` is named by its keyword.
    #[non_exhaustive]
    pub struct Heading {
        /// As in `type`, `proc`, `law`, `rule` or `reach`.
        pub keyword: String,
        pub name: String,
        pub range: Range,
        pub name_range: Range,
    }

    #[derive(Default)]
    pub struct Cursor {
        /// The judgment that the process at the cursor must satisfy.
        pub judgment: Option<Sequent>,
        /// Where the name at the cursor is declared or bound.
        pub definition: Option<Range>,
        /// Each replaces the text from `completeFrom` to the cursor.
        pub completions: Vec<Completion>,
        pub complete_from: u32,
    }

    /// `uses ⊢ process :: provides`.
    pub struct Sequent {
        pub uses: Vec<Typing>,
        pub process: String,
        pub provides: Typing,
    }

    pub struct Typing {
        pub channel: String,
        pub r#type: String,
    }

    pub struct Completion {
        pub text: String,
        pub kind: CompletionKind,
        /// Its type or signature.
        pub detail: String,
    }

    #[derive(Copy, Eq)]
    pub enum CompletionKind {
        Label,
        Channel,
        Process,
        Type,
        Predicate,
        /// A whole action that a channel's type allows, as in `send o unfold;`.
        Action,
    }

    pub struct Inference {
        /// The paper's name, as in `⊕R`; `error` where the program has one, and `…` where a
        /// large derivation is cut short.
        pub rule: String,
        pub conclusion: Sequent,
        /// Indices into the derivation.
        pub premises: Vec<u32>,
        pub range: Range,
    }
}
