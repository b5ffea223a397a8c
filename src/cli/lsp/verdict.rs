//! What the search has found about a law or a question, as an editor shows it.

use gen_lsp_types::DiagnosticSeverity;
use overhear::wire::{Answer, LawResult, LawVerdict, Question};

use crate::cli::evidence::Evidence;
use crate::cli::{explore, prove};

const MOST_LINES_OF_EVIDENCE: usize = 40;
const MOST_CHARACTERS_IN_A_LINE: usize = 300;

#[derive(Clone)]
pub enum Standing {
    Untried,
    /// A brief search did not settle it.
    Hard,
    Settled(Verdict),
}

#[derive(Clone)]
pub struct Verdict {
    /// What the command line prints after the name.
    pub answer: String,
    pub severity: DiagnosticSeverity,
    /// It is `unknown`, or some of it is.
    pub is_open: bool,
    /// One sentence, or none.
    pub summary: String,
    pub explanation: String,
    /// For a fixed-width font.
    pub evidence: String,
}

impl Verdict {
    pub fn of_law(law: &LawResult) -> Verdict {
        let LawResult { witness, lemmas, stuck, effort, .. } = law;
        let evidence = Evidence { witness, relation: &[], lemmas, stuck, effort };
        Verdict {
            answer: prove::word(law.verdict).to_owned(),
            severity: match law.verdict {
                LawVerdict::Proved => DiagnosticSeverity::Hint,
                LawVerdict::Refuted => DiagnosticSeverity::Warning,
                _ => DiagnosticSeverity::Information,
            },
            is_open: law.verdict == LawVerdict::Unknown,
            summary: witness.as_ref().map_or(String::new(), |it| it.experiment.clone()),
            explanation: law.explanation.clone(),
            evidence: excerpt(|out| evidence.print(out)),
        }
    }

    /// A question claims nothing, so `no` is no fault.
    pub fn of_question(question: &Question) -> Verdict {
        let answers = || question.replies.iter().map(|reply| reply.answer);
        Verdict {
            answer: explore::answers(question),
            severity: match answers().all(|answer| answer == Answer::Yes) {
                true => DiagnosticSeverity::Hint,
                false => DiagnosticSeverity::Information,
            },
            is_open: answers().any(|answer| answer == Answer::Unknown),
            summary: match &question.replies[..] {
                [only] => only.explanation.clone(),
                _ => String::new(),
            },
            explanation: String::new(),
            evidence: excerpt(|out| explore::evidence(out, question)),
        }
    }

    pub fn unknown(reason: String) -> Verdict {
        Verdict {
            answer: prove::word(LawVerdict::Unknown).to_owned(),
            severity: DiagnosticSeverity::Information,
            is_open: true,
            summary: String::new(),
            explanation: reason,
            evidence: String::new(),
        }
    }

    pub fn is_proved(&self) -> bool {
        self.answer == prove::word(LawVerdict::Proved)
    }
}

fn excerpt(print: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut printed = Vec::new();
    print(&mut printed).expect("writing to memory does not fail");
    shortened(String::from_utf8_lossy(&printed).trim())
}

/// As much as fits in a pop-up.
pub fn shortened(text: &str) -> String {
    let mut lines =
        text.lines().map(|line| match line.char_indices().nth(MOST_CHARACTERS_IN_A_LINE) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.to_owned(),
        });
    let mut kept: Vec<String> = lines.by_ref().take(MOST_LINES_OF_EVIDENCE).collect();
    kept.extend(lines.next().map(|_| "…".to_owned()));
    kept.join("\n")
}
