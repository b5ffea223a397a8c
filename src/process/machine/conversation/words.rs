//! Names and steps in plain words. Backticks mark what is written in the program.

use super::{Act, Channel, Deed, Party, Post};
use crate::process::core::Jump;
use crate::process::program::Program;
use crate::process::types::Message;

/// The paper's subscripts count every continuation, so these numbers must not look like them.
fn numbered(name: &str, ordinal: u32) -> String {
    if ordinal > 1 { format!("{name}#{ordinal}") } else { name.to_owned() }
}

impl Party {
    /// Its name without its number.
    pub fn title(&self, program: &Program) -> String {
        let declaration = program.definitions[self.title.0].bare_name();
        match self.title.1 {
            Some(provides) => format!("{declaration}.{}", &program.symbols[provides]),
            None => declaration.to_owned(),
        }
    }

    pub fn name(&self, program: &Program) -> String {
        numbered(&self.title(program), self.ordinal)
    }
}

impl Channel {
    pub fn name(&self, program: &Program) -> String {
        numbered(&program.symbols[self.name], self.ordinal)
    }
}

impl Post {
    pub fn message(&self, program: &Program) -> Message {
        program.types().message(self.ty, self.label)
    }

    fn words(&self, program: &Program) -> String {
        match (self.payload, self.message(program)) {
            (Some(payload), _) => format!("the channel `{}`", payload.name(program)),
            (None, Message::Close) => "`close`".to_owned(),
            (None, message) => format!("`{}`", program.message_word(message)),
        }
    }
}

impl Deed {
    pub fn words(&self, program: &Program) -> String {
        let name = |party: Option<Party>| {
            party.map_or_else(|| "the outside".to_owned(), |party| party.name(program))
        };
        let on = |post: Post| {
            let heard = if post.is_heard && post.from.is_some() { "to the outside " } else { "" };
            format!("{heard}on `{}`", post.channel.name(program))
        };
        let does = match self.act {
            Act::Send(post) if post.message(program) == Message::Close => {
                let ends = if self.who.is_some() { " and ends" } else { "" };
                format!("closes `{}`{ends}", post.channel.name(program))
            }
            Act::Send(post) => format!("sends {} {}", post.words(program), on(post)),
            Act::Receive(post) => {
                format!("receives {} from {}", post.words(program), name(post.from))
            }
            Act::Spawn { child, channel } => {
                format!(
                    "spawns {}, which provides `{}`",
                    child.name(program),
                    channel.name(program)
                )
            }
            Act::Forward { taken, passed } => {
                let (what, from) = (taken.words(program), name(taken.from));
                format!("forwards {what} from {from} {} and ends", on(passed))
            }
            Act::Jump(Jump::Call(callee)) => {
                let is_own = self.who.is_some_and(|who| who.title == (callee, None));
                let verb = if is_own { "starts at the top of" } else { "goes on as" };
                format!("{verb} `{}`", program.definitions[callee].name)
            }
            Act::Jump(Jump::Fix) => "enters its loop".to_owned(),
            Act::Jump(Jump::Variable) => "goes round its loop again".to_owned(),
        };
        format!("{} {does}", name(self.who))
    }
}
