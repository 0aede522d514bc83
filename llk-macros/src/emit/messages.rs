//! Errors and warnings, as code that makes rustc show them.

use proc_macro_error::{DiagnosticExt, SpanRange};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::model::unknown_type;
use crate::report::{Diagnostic, Extent, Report, Severity};

/// Items for the inside of a `const _` block.
pub fn emit(report: &Report) -> TokenStream {
    let (mut code, mut has_error) = (TokenStream::new(), false);
    for diagnostic in report.diagnostics() {
        code.extend(match diagnostic.level {
            Severity::Warning => warning(diagnostic),
            Severity::Error if std::mem::replace(&mut has_error, true) => error(diagnostic),
            Severity::Error => {
                let (unknown, error) = (unknown_type(), error(diagnostic));
                // In a type's own place, a failed macro would count as `()`.
                quote!(type #unknown = <[(); #error] as ::core::ops::Deref>::Target;)
            }
        });
    }
    code
}

fn error(diagnostic: &Diagnostic) -> TokenStream {
    let (Extent { first, last }, message) = (diagnostic.extent, diagnostic.message.clone());
    let range = SpanRange { first, last };
    let call = proc_macro_error::Diagnostic::spanned_range(range, proc_macro_error::Level::Error, message);
    quote_spanned!(first=> ::core::#call)
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(diagnostic: &Diagnostic) -> TokenStream {
    let note = &diagnostic.message;
    let call = quote_spanned!(diagnostic.extent.first=> llk_warning! {});
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            macro_rules! llk_warning { () => {} }
            #call
        };
    }
}
