//! The hot DFA as nested loops and blocks.
//!
//! The code reads `__bytes` and moves `__at`. Every path through it ends in a jump or a `return`.

use llk_format::lexer::encode_run_table;
use llk_lexer::{ByteSet, Flow, FlowBuilder, Jump, NodeId, PatternId, Step, Unit};
use llk_support::Id;
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::numbering::{Deferred, Numbering};
use super::{inline_when_optimized, keywords, number};

/// A set of more ranges is cheaper to test by a table.
const MAX_WIDE_RANGES: usize = 6;
/// A deferred token up to this size is scanned in place wherever the parser consumes it.
const MAX_INLINED_NODES: usize = 12;

pub fn mode_function_name(mode: usize) -> Ident {
    format_ident!("__llk_lex_{mode}")
}

/// The outcome and the end of a token that the table of first bytes does not know.
pub fn mode_function(numbering: &Numbering<'_>, mode: usize, flows: &mut FlowBuilder<'_>) -> TokenStream {
    let known = ByteSet::from_fn(|byte| numbering.token_by_first_byte(mode, byte).is_some());
    let has_keywords = keywords::exist_in(numbering, mode);
    let accept = |pattern: PatternId| {
        let (outcome, table) = (number(numbering.outcomes[pattern]), keywords::name(mode));
        if has_keywords && numbering.automata.hot.is_host[pattern] {
            quote!(return (#table.find(__bytes, __start, __at, #outcome), __at))
        } else {
            quote!(return (#outcome, __at))
        }
    };
    let flow = flows.flow(mode, known.complement());
    let body = FlowWriter {
        flow: &flow,
        unit: numbering.model.unit,
        is_deferred: false,
        accept: &accept,
        ask_table: quote!(return (__llk::UNDECIDED, __at)),
    }
    .body();
    let (name, inline) = (mode_function_name(mode), inline_when_optimized());
    quote! {
        #inline
        fn #name(__bytes: &[__llk::u8], __start: __llk::usize) -> (__llk::LexOutcome, __llk::usize) {
            #body
        }
    }
}

pub fn finish_function(
    numbering: &Numbering<'_>,
    deferred: &Deferred,
    flows: &mut FlowBuilder<'_>,
) -> TokenStream {
    let flow = flows.flow(deferred.mode, deferred.first_bytes);
    let (name, mode) = (&deferred.function, number(numbering.mode_number(deferred.mode)));
    let accept = |_| quote!(return ::core::option::Option::Some(__at));
    let ask_table = quote!(return __LLK_DFA.longest(#mode, __bytes, __start));
    let body =
        FlowWriter { flow: &flow, unit: numbering.model.unit, is_deferred: true, accept: &accept, ask_table }
            .body();
    let inline =
        if flow.nodes.len() <= MAX_INLINED_NODES { inline_when_optimized() } else { quote!(#[inline]) };
    quote! {
        #inline
        fn #name(__bytes: &[__llk::u8], __start: __llk::usize) -> ::core::option::Option<__llk::usize> {
            #body
        }
    }
}

struct FlowWriter<'a> {
    flow: &'a Flow,
    unit: Unit,
    /// The first byte is known to be one that the token can begin with.
    is_deferred: bool,
    accept: &'a dyn Fn(PatternId) -> TokenStream,
    ask_table: TokenStream,
}

impl FlowWriter<'_> {
    fn body(&self) -> TokenStream {
        let root = self.node(NodeId::new(0));
        quote! {
            let mut __at = __start;
            #root
        }
    }

    /// The flow's limits on its size bound the recursion.
    fn node(&self, id: NodeId) -> TokenStream {
        let node = &self.flow.nodes[id];
        let mut code = match &node.step {
            Step::Text(text, jump) => self.text(text, *jump),
            Step::Branch { run, edges, accept } => {
                let (run, branch) = (pass_run(*run), self.branch(edges, *accept, id.index() == 0));
                quote!(#run #branch)
            }
        };
        for &join in &node.joins {
            let (label, after) = (label("before", join), self.node(join));
            code = quote!(#label: { #code } #after);
        }
        let label = label("again", id);
        if node.is_loop { quote!(#label: loop { #code }) } else { code }
    }

    fn text(&self, text: &[u8], jump: Jump) -> TokenStream {
        let (length, text) = (number(text.len()), Literal::byte_string(text));
        let (ask_table, next) = (&self.ask_table, self.jump(jump));
        if jump == Jump::Table {
            return next;
        }
        quote! {
            if !__llk::bytes::has(__bytes, __at, #text) { #ask_table }
            __at += #length;
            #next
        }
    }

    fn branch(&self, edges: &[(ByteSet, Jump)], accept: Option<PatternId>, is_root: bool) -> TokenStream {
        if let [(bytes, jump @ Jump::Forward(_))] = *edges
            && is_root
            && self.is_deferred
            && !self.is_wide(bytes)
        {
            let next = self.jump(jump);
            return quote!(__at += 1; #next);
        }
        let otherwise = accept.map_or_else(|| self.ask_table.clone(), self.accept);
        let needed = edges.iter().filter(|&&(_, jump)| jump != Jump::Table || accept.is_some());
        let arms: Vec<TokenStream> = needed.map(|&(bytes, jump)| self.arm(bytes, jump, is_root)).collect();
        if arms.is_empty() {
            return otherwise;
        }
        let reads_last = self.unit == Unit::Byte && edges.iter().any(|(bytes, _)| bytes.contains(0xff));
        let read = if reads_last { quote!(any_at) } else { quote!(at) };
        quote! {
            match __llk::bytes::#read(__bytes, __at) {
                #(#arms)*
                _ => #otherwise,
            }
        }
    }

    fn arm(&self, bytes: ByteSet, jump: Jump, is_root: bool) -> TokenStream {
        let (pattern, next) = (
            byte_pattern(bytes, is_root && !self.is_deferred && bytes.is_ascii(), self.unit),
            self.jump(jump),
        );
        match jump {
            Jump::Table => quote!(#pattern => #next,),
            _ if self.is_wide(bytes) => {
                quote!(__byte @ (#pattern) => { __at += __llk::bytes::char_len(__byte); #next })
            }
            _ => quote!(#pattern => { __at += 1; #next }),
        }
    }

    fn is_wide(&self, bytes: ByteSet) -> bool {
        self.unit == Unit::Character && !bytes.is_ascii()
    }

    fn jump(&self, jump: Jump) -> TokenStream {
        match jump {
            Jump::Forward(node) if self.flow.nodes[node].is_join => {
                let label = label("before", node);
                quote!(break #label)
            }
            Jump::Forward(node) => self.node(node),
            Jump::Back(node) => {
                let label = label("again", node);
                quote!(continue #label)
            }
            Jump::Table => self.ask_table.clone(),
        }
    }
}

fn label(purpose: &str, node: NodeId) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("__{purpose}_{}", node.index()));
    quote!(#tick #name)
}

/// For text it never holds `0xFF`, which stands for the end of the input. rustc tests ranges one by one, so
/// `one_by_one` lists single bytes, which become a jump table.
pub fn byte_pattern(bytes: ByteSet, one_by_one: bool, unit: Unit) -> TokenStream {
    let highest = if unit == Unit::Byte { 0xff } else { 0xfe };
    let parts = bytes.ranges().into_iter().map(|(first, last)| {
        if one_by_one || last - first < 2 {
            let all = (first..=last).map(Literal::u8_unsuffixed);
            quote!(#(#all)|*)
        } else {
            let (first, last) = (Literal::u8_unsuffixed(first), Literal::u8_unsuffixed(last.min(highest)));
            quote!(#first..=#last)
        }
    });
    quote!(#(#parts)|*)
}

/// A statement that moves `__at` past the bytes of the set.
pub fn pass_run(set: ByteSet) -> TokenStream {
    let (members, stops) = (set.ranges(), set.complement().ranges());
    // A single byte takes one instruction to test, and a range two.
    let cost = |ranges: &[(u8, u8)]| {
        ranges.iter().map(|(first, last)| 2 + usize::from(first != last)).sum::<usize>()
    };
    let (function, ranges) = if cost(&members) <= cost(&stops) {
        (quote!(run_while), members)
    } else {
        (quote!(run_until), stops)
    };
    if set.is_empty() {
        TokenStream::new()
    } else if set.complement().is_empty() {
        quote!(__at = __bytes.len();)
    } else if ranges.len() <= MAX_WIDE_RANGES {
        let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
        quote!(__at = __llk::#function(__bytes, __at, [#(#ranges),*]);)
    } else {
        let table = Literal::byte_string(&encode_run_table(|byte| set.contains(byte)));
        quote!(__at = __llk::run_table(__bytes, __at, #table);)
    }
}
