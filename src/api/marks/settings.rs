//! A demo's attributes, read strictly: a misspelt value is reported, never passed over.

use super::{Attribute, names, value_of};

const VIEWS: &str = "observation conversation trace configuration schedule network causality \
    derivation side-by-side laws analyze explore states net";
/// The views and attributes that only one language has.
const ONLY_SILL: &str = "conversation network derivation laws proc compare";
const ONLY_MRS: &str = "analyze explore states net";
/// The largest that JavaScript counts exactly.
const MOST: u64 = (1 << 53) - 1;

#[derive(Default, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub language: &'static str,
    pub id: Option<String>,
    pub src: Option<String>,
    /// The ids of its preludes.
    pub prelude: Vec<String>,
    pub goals: Option<String>,
    pub solves: Option<String>,
    pub proc: Option<String>,
    pub compare: Option<[String; 2]>,
    pub scheduler: &'static str,
    pub seed: u64,
    pub views: Vec<&'static str>,
    /// How many steps one press of Run takes.
    pub steps: Option<u64>,
    pub notation: &'static str,
    pub autorun: bool,
    pub exact: bool,
    pub readonly: bool,
    pub persist: bool,
    /// Worded for the author.
    pub errors: Vec<String>,
    /// There are no errors, or they only leave something out.
    pub is_usable: bool,
}

pub fn read_settings(attributes: &[Attribute]) -> Settings {
    let mut reader = Reader { attributes, errors: Vec::new() };
    let given = |name| value_of(attributes, name);
    let path = given("src").and_then(|src| src.split(['?', '#']).next());
    let implied = path.and_then(|path| language_named(path.rsplit_once('.')?.1));
    let language = match given("language") {
        Some(name) => language_named(name).or_else(|| reader.among("language", name, "sill mrs")),
        None => implied,
    };
    reader.choice("theme", "auto light dark");
    let compare = reader.pair();
    let usual = if compare.is_some() { "" } else { "observation trace" };
    let mut views = Vec::new();
    for view in names(given("views").unwrap_or(usual)) {
        let view = reader.among("views", view, VIEWS).filter(|view| !views.contains(view));
        views.extend(view);
    }
    let mut settings = Settings {
        language: language.unwrap_or("sill"),
        id: given("id").map(str::to_owned),
        src: given("src").map(str::to_owned),
        prelude: names(given("prelude").unwrap_or("")).into_iter().map(id).collect(),
        goals: reader.id("goals"),
        solves: reader.id("solves"),
        proc: given("proc").map(str::to_owned),
        compare,
        scheduler: reader.choice("scheduler", "fair random unfair"),
        seed: reader.count("seed").unwrap_or(0),
        views,
        steps: reader.count("steps"),
        notation: reader.choice("notation", "values paper"),
        autorun: given("autorun").is_some(),
        exact: given("exact").is_some(),
        readonly: given("readonly").is_some(),
        persist: given("persist").is_some(),
        is_usable: reader.errors.is_empty(),
        errors: reader.errors,
    };
    settings.drop_other_language();
    settings
}

impl Settings {
    fn drop_other_language(&mut self) {
        let mut keep = |name: &str| {
            let language = self.language;
            if !fits(name, language) {
                self.errors.push(format!("“{name}” is not for {language} programs."));
            }
            fits(name, language)
        };
        self.proc.take_if(|_| !keep("proc"));
        self.compare.take_if(|_| !keep("compare"));
        // Laws are shown wherever there are any, and need no run.
        self.views.retain(|&view| keep(view) && view != "laws");
    }
}

pub(super) fn language_named(name: &str) -> Option<&'static str> {
    ["sill", "mrs"].into_iter().find(|language| language.eq_ignore_ascii_case(name))
}

/// Whether a language has this view or attribute.
pub(super) fn fits(name: &str, language: &str) -> bool {
    let others = if language == "sill" { ONLY_MRS } else { ONLY_SILL };
    !others.split(' ').any(|other| other == name)
}

fn id(name: &str) -> String {
    name.strip_prefix('#').unwrap_or(name).to_owned()
}

struct Reader<'a> {
    attributes: &'a [Attribute],
    errors: Vec<String>,
}

impl Reader<'_> {
    fn refuse(&mut self, name: &str, value: &str, takes: &str) {
        self.errors.push(format!("“{value}” is no value of {name}, which takes {takes}."));
    }

    fn among(&mut self, name: &str, value: &str, allowed: &'static str) -> Option<&'static str> {
        let found = allowed.split(' ').find(|&word| word == value);
        if found.is_none() {
            self.refuse(name, value, &names(allowed).join(", "));
        }
        found
    }

    /// The first that is allowed is the default.
    fn choice(&mut self, name: &str, allowed: &'static str) -> &'static str {
        let usual = names(allowed)[0];
        self.among(name, value_of(self.attributes, name).unwrap_or(usual), allowed).unwrap_or(usual)
    }

    fn count(&mut self, name: &str) -> Option<u64> {
        let value = value_of(self.attributes, name)?;
        let count = value.trim().parse().ok().filter(|&count| count <= MOST);
        if count.is_none() {
            self.refuse(name, value, "a whole number");
        }
        count
    }

    fn id(&mut self, name: &str) -> Option<String> {
        let value = value_of(self.attributes, name)?;
        if let [only] = names(value)[..] {
            return Some(id(only));
        }
        self.refuse(name, value, "one id");
        None
    }

    fn pair(&mut self) -> Option<[String; 2]> {
        let value = value_of(self.attributes, "compare")?;
        if let [first, second] = names(value)[..] {
            return Some([first.to_owned(), second.to_owned()]);
        }
        self.refuse("compare", value, "the names of two processes, as in compare=\"p q\"");
        None
    }
}
