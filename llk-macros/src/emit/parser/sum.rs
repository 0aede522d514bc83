//! Anonymous sum types: one generic enum for each number of cases that the parser needs.

use std::cell::RefCell;

use llk_support::FastSet;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[derive(Default)]
pub(super) struct Sums {
    sizes: RefCell<FastSet<usize>>,
}

impl Sums {
    /// The sum of `types`. That of one type is the type.
    pub fn ty(&self, types: &[TokenStream]) -> TokenStream {
        match types {
            [] => quote!(()),
            [only] => only.clone(),
            _ => {
                let name = self.name(types.len());
                quote!(#name<#(#types),*>)
            }
        }
    }

    /// Case `index` of `size`, as an expression or a pattern.
    pub fn case(&self, index: usize, size: usize, inner: TokenStream) -> TokenStream {
        if size == 1 {
            return inner;
        }
        let (name, case) = (self.name(size), format_ident!("Case{index}"));
        quote!(#name::#case(#inner))
    }

    pub fn definitions(&self) -> TokenStream {
        let definition = |&size: &usize| {
            let name = format_ident!("__LlkSum{size}");
            let cases: Vec<_> = (0..size).map(|index| format_ident!("Case{index}")).collect();
            quote!(enum #name<#(#cases),*> { #(#cases(#cases)),* })
        };
        self.sizes.borrow().iter().map(definition).collect()
    }

    fn name(&self, size: usize) -> Ident {
        self.sizes.borrow_mut().insert(size);
        format_ident!("__LlkSum{size}")
    }
}
