//! Choices that are put off, `#[inline]`, and operators in rules of their own.

use std::ops::Range;

use llk::{ErrorKind, Node, Tree};

use crate::{ends_early, failure, nested, on_small_stack, unexpected};

const MILLION: usize = 1_000_000;

/// The tree of a valid input, with each rule's children in brackets.
#[track_caller]
fn outline<K: Copy + std::fmt::Debug>(tree: &Tree<'_, K>) -> String {
    fn of<K: Copy + std::fmt::Debug>(node: Node<'_, K>) -> String {
        if !node.is_rule() {
            return node.text().to_owned();
        }
        let children: Vec<_> = node.children().filter(|child| !child.is_skipped()).map(of).collect();
        format!("{:?}[{}]", node.kind().unwrap(), children.join(" "))
    }
    assert_eq!(tree.errors(), []);
    of(tree.root())
}

llk::grammar! {
    #![k = 1]
    grammar Ifs;
    skip " ";
    pub s -> String = open | closed;
    open -> String = "if" a:s { format!("({a})") } | "if" a:closed "else" b:open { format!("({a}|{b})") };
    closed -> String = "if" a:closed "else" b:closed { format!("({a}|{b})") } | "x" { "x".to_owned() };
}

#[test]
fn open_and_closed_statements_give_the_else_to_the_nearest_if() {
    assert_eq!(Ifs::parse_s("if if x else x").unwrap(), "((x|x))");
    assert_eq!(Ifs::parse_s("if if x else x else if x").unwrap(), "((x|x)|(x))");
    assert_eq!(outline(&Ifs::tree_s("if if x else x")), "S[Open[if S[Closed[if Closed[x] else Closed[x]]]]]");
    assert_eq!(failure(Ifs::parse_s("if x else x else x")), unexpected(12..16, "end of input"));
}

llk::grammar! {
    #![k = 1]
    grammar Conditions(log: &mut Vec<&'static str>);
    pub cond = "(" cond ")" { log.push("(cond)") } | num "<" num { log.push("<") };
    num = "(" num ")" { log.push("(num)") } | "n" { log.push("n") };
}

#[test]
fn a_bracket_may_open_either_of_two_rules() {
    let mut log = Vec::new();
    Conditions::parse_cond("(((n))<n)", &mut log).unwrap();
    assert_eq!(log, ["n", "(num)", "(num)", "n", "<", "(cond)"]);
    assert_eq!(outline(&Conditions::tree_cond("((n)<n)")), "Cond[( Cond[Num[( Num[n] )] < Num[n]] )]");
    assert_eq!(failure(Conditions::parse_cond("((n)", &mut log)), ends_early(4, r#"")" "<""#));
    assert_eq!(failure(Conditions::parse_cond("((n<n)<n)", &mut log)), unexpected(6..7, r#"")""#));
}

#[test]
fn nesting_has_its_limit_while_a_choice_is_put_off() {
    on_small_stack(|| {
        let inputs: [fn(usize) -> String; 2] =
            [|depth| nested("(", "n<n", ")", depth), |depth| nested("(", "n", ")", depth) + "<n"];
        for input in inputs {
            let parse =
                |depth| Conditions::parse_cond(&input(depth), &mut Vec::new()).map_err(|it| it.kind());
            assert_eq!([parse(250), parse(260)], [Ok(()), Err(ErrorKind::TooDeep)]);
            assert_eq!(parse(MILLION), Err(ErrorKind::TooDeep));
            assert_eq!(Conditions::tree_cond(&input(20_000)).errors(), []);
        }
    });
}

#[test]
fn an_else_if_chain_costs_no_stack() {
    llk::grammar! {
        #![k = 1]
        grammar Chain;
        pub s -> (usize, bool) = n:open { (n, false) } | n:closed { (n, true) };
        open -> usize = "i" s { 1 } | "i" closed "e" n:open { n + 1 };
        closed -> usize = "i" closed "e" n:closed { n + 1 } | "x" { 0 };
    }
    on_small_stack(|| {
        let chain = "ixe".repeat(MILLION);
        assert_eq!(Chain::parse_s(&format!("{chain}x")).unwrap(), (MILLION, true));
        assert_eq!(Chain::parse_s(&format!("{chain}ix")).unwrap(), (MILLION + 1, false));
        assert_eq!(Chain::tree_s(&("ixe".repeat(20_000) + "ix")).errors(), []);
    });
}

#[test]
fn nor_do_right_recursive_lists_that_only_their_end_tells_apart() {
    llk::grammar! {
        #![k = 1]
        grammar Lists;
        pub s -> isize = up | down;
        up -> isize = "x" n:up { n + 1 } | "+" { 0 };
        down -> isize = "x" n:down { n - 1 } | "-" { 0 };
    }
    on_small_stack(|| {
        let items = "x".repeat(MILLION);
        assert_eq!(Lists::parse_s(&format!("{items}+")).unwrap(), 1_000_000);
        assert_eq!(Lists::parse_s(&format!("{items}-")).unwrap(), -1_000_000);
    });
}

macro_rules! script {
    ($name:ident, [$($number:tt)*], [$($new:tt)*]) => {
        llk::grammar! {
            #[allow(unused)]
            grammar $name;
            skip " ";
            token ID = r"[a-z]+";
            #[allow(unused)]
            token NUM = "1";
            token STR = "S";
            token CHARS = "C";
            pub script = statement*;
            statement = #[prefer] block | expression ";" | #[prefer] function_declaration;
            block = "{" statement* "}";
            expression = assignment ++ ",";
            function_declaration
                = "function" identifier "(" params ")" block
                | "async" "function" identifier "(" params ")" block;
            assignment = conditional | arrow | lhs "=" assignment;
            identifier = ID | "async";
            params = declarator ** ",";
            conditional = additive;
            arrow = ("async"? identifier | cover | member arguments) "=>" (assignment | #[prefer] block);
            lhs = member;
            declarator = binding ("=" assignment)?;
            additive = multiplicative | additive ("+" | "-") multiplicative;
            cover = "(" expression? ")";
            member = primary | member template_literal | "new" member arguments;
            arguments = "(" assignment ** "," ")";
            binding = "{" (identifier ("=" assignment)? | property_name ":" declarator) ** "," "}";
            multiplicative = unary;
            primary
                = identifier
                | STR
                | template_literal
                | "{" property ** "," "}"
                | cover
                | "function" identifier? "(" params ")" block
                | "async" "function" identifier? "(" params ")" block;
            template_literal = "`" (CHARS | "${" expression "}")* "`";
            property_name = identifier_name | STR $($number)*;
            unary = lhs | ("-" | "+" | "!") unary;
            property
                = identifier
                | identifier "=" assignment
                | property_name ":" assignment
                | ("get" | "async")? property_name "(" params ")" block;
            identifier_name = identifier | "function" $($new)*;
        }
    };
}

#[test]
fn an_unrelated_token_does_not_change_what_a_mark_leaves() {
    script!(Whole, [NUM], ["new"]);
    script!(NoNumber, [], ["new"]);
    script!(NoNew, [NUM], []);
    for parse in [Whole::parse_script, NoNumber::parse_script, NoNew::parse_script] {
        for input in ["async;", "async x => x;", "async function f() {}", "x = async function () {};"] {
            assert_eq!(parse(input), Ok(()), "{input}");
        }
        assert!(parse("async x;").is_err());
    }
}

/// The items before the last, with their span and text.
type Items<'a> = (Vec<u8>, Range<usize>, &'a str);

llk::grammar! {
    #![k = 1]
    grammar Arrays;
    skip " ";
    token NUM = r"[0-9]+";
    pub array -> (Option<Items<'_>>, u8) = "[" items:items? last:e "]" { (items, last) };
    #[inline]
    items -> Items<'_> = list:(e ",")+ span:@span text:@text {
        if list.len() > 3 {
            Err("too many")?;
        }
        (list, span, text)
    };
    e -> u8 = "(" e ")" | n:NUM { n.parse()? };
}

#[test]
fn an_inline_rule_has_its_value_span_and_node_as_written() {
    assert_eq!(Arrays::parse_array("[ 1, (2),  ((3)) ]").unwrap(), (Some((vec![1, 2], 2..9, "1, (2),")), 3));
    assert_eq!(Arrays::parse_array("[((3))]").unwrap(), (None, 3));
    let tree = Arrays::tree_array("[1, 2, (3)]");
    assert_eq!(outline(&tree), "Array[[ Items[E[1] , E[2] ,] E[( E[3] )] ]]");
    assert_eq!(tree.root().children().find(Node::is_rule).unwrap().span(), 1..6);
}

#[test]
fn an_inline_action_that_fails_points_at_its_own_rule() {
    let error = Arrays::parse_array("[1,2,3,4, (5)]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..9));
    assert_eq!(Arrays::recover_array("[1,2,3,4, (5)]").errors, [error]);
}

#[test]
fn recovery_gives_an_inline_rule_its_value() {
    let recovered = Arrays::recover_array("[1, 2, (3]");
    assert_eq!(recovered.value, Some((Some((vec![1, 2], 1..6, "1, 2,")), 3)));
    assert_eq!(recovered.errors.len(), 1);
}

#[test]
fn inline_actions_keep_their_order_and_run_only_for_the_reading_that_holds() {
    llk::grammar! {
        #![k = 1]
        grammar Late(log: &mut Vec<&'static str>);
        pub s = a b e "1" { log.push("first") } | c e "2" { log.push("second") };
        #[inline] a = "x" { log.push("a") };
        #[inline] b = "y" { log.push("b") };
        #[inline] c = a "y" { log.push("c") };
        e = "(" e ")" | "n";
    }
    for (input, actions) in [("xy((n))1", ["a", "b", "first"]), ("xy((n))2", ["a", "c", "second"])] {
        let (mut parsed, mut recovered) = (Vec::new(), Vec::new());
        Late::parse_s(input, &mut parsed).unwrap();
        assert_eq!(Late::recover_s(&input.replacen(')', "", 1), &mut recovered).value, Some(()));
        assert_eq!([parsed, recovered], [actions; 2]);
    }
    assert_eq!(outline(&Late::tree_s("xyn2")), "S[C[A[x] y] E[n] 2]");
}

/// Operators in three rules, with further rules that may use them.
macro_rules! operators {
    ($name:ident, [$($visibility:tt)*], $($rules:tt)*) => {
        llk::grammar! {
            #![k = 1]
            grammar $name;
            token ID = r"[a-z]";
            pub e -> String = binary | call | #[prec(3)] "-" e:e { format!("(-{e})") } | id:ID { id.to_owned() };
            binary -> String
                = #[left(1)] l:e "+" r:e { format!("({l}+{r})") }
                | #[nonassoc(2)] l:e "<" r:e { format!("({l}<{r})") }
                | #[right(4)] l:e "^" r:e { format!("({l}^{r})") };
            $($visibility)* call -> String = #[prec(5)] e:e "()" { format!("{e}()") };
            $($rules)*
        }
    };
}

operators!(Inner, [],);
operators!(Public, [pub],);
operators!(Used, [], pub statement -> String = call ";";);

#[test]
fn levels_compare_across_the_rules_that_hold_operators() {
    for parse in [Inner::parse_e, Public::parse_e, Used::parse_e] {
        assert_eq!(parse("a+b+c<d").unwrap(), "((a+b)+(c<d))");
        assert_eq!(parse("-a^b^c()+d").unwrap(), "((-(a^(b^c())))+d)");
        assert_eq!(parse("a^-b<c").unwrap(), "((a^(-b))<c)");
        assert_eq!(parse("a<b<c").unwrap_err().span(), 3..4);
    }
    let expected = "E[Binary[E[a] + E[Call[E[b] ()]]]]";
    assert_eq!([outline(&Inner::tree_e("a+b()")), outline(&Public::tree_e("a+b()"))], [expected; 2]);
}

#[test]
fn an_operator_rule_that_is_used_by_itself_must_be_outermost() {
    assert_eq!(Public::parse_call("a()()").unwrap(), "a()()");
    assert_eq!(Used::parse_statement("a();").unwrap(), "a()");
    assert_eq!(failure(Public::parse_call("a+b()")), unexpected(1..2, r#""()""#));
    assert_eq!(failure(Used::parse_statement("a;")), unexpected(1..2, r#""()""#));
}
