//! Errors about type parameters and their arguments.

use crate::process::check::Checker;
use crate::process::check::body::Body;
use crate::process::check::scope::Channel;
use crate::process::core::TermId;
use crate::process::symbols::Symbol;
use crate::process::syntax::ast::{Call, Name};
use crate::process::types::Type;
use crate::source::{Diagnostic, list};

impl Body<'_, '_> {
    pub fn acts_on_parameter(&self, on: Name, channel: Channel) -> Diagnostic {
        let (text, ty) = (self.text(on), self.checker.show(channel.ty));
        let message =
            format!("`{text}` has type `{ty}`, which stands for any type, so it allows no action");
        self.history(Diagnostic::new(on.span, message), channel)
            .hint("a channel of such a type can only be sent, passed or forwarded")
    }

    /// Some of `arguments` are not settled. `guess` has those that the next use of `binder` wants.
    pub fn unsettled(
        &self,
        call: &Call,
        parameters: &[Symbol],
        arguments: &[Option<Type>],
        guess: &[Option<Type>],
        binder: Option<Name>,
    ) -> Diagnostic {
        let open = parameters.iter().zip(arguments).filter(|(_, argument)| argument.is_none());
        let (open, callee) = (list(open.map(|(&p, _)| self.checker.text(p)), "and"), call.callee);
        let shown = guess.iter().map(|ty| ty.map_or("…".to_owned(), |ty| self.checker.show(ty)));
        let written = format!("{}[{}]", self.text(callee), shown.collect::<Vec<_>>().join(", "));
        let message =
            format!("nothing here settles {open} in this call of `{}`", self.text(callee));
        let other =
            binder.map(|x| format!(", or the channel's type, as in `{}: … <- `", self.text(x)));
        let diagnostic = Diagnostic::new(callee.span, message).hint(format!(
            "write the type arguments, as in `{written}`{}",
            other.unwrap_or_default()
        ));
        if written.contains('…') { diagnostic } else { diagnostic.replace(callee.span, &written) }
    }
}

impl Checker<'_> {
    pub(in crate::process::check) fn endless_call(
        &self,
        call: TermId,
        argument: Type,
    ) -> Diagnostic {
        let site = self.program.core.sites[call];
        let (callee, argument) = (self.text(site.name), self.show(argument));
        let message = format!(
            "this recursion needs endlessly many instances of `{callee}`: the type argument `{argument}` grows each time round"
        );
        Diagnostic::new(site.span, message)
            .hint("on a cycle of calls, a type argument is a parameter, or has none in it")
    }
}
