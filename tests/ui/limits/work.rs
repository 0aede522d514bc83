// After each letter, another set of rules is still in the running. There are too many such sets.
llk::grammar! {
    #![k = 1]
    grammar Missing;

    pub start = a | b | c | d | e | f | g | h | i | j | k | l | m | n | o | p | q | r;
    a = ('b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') a | 'A';
    b = ('a'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') b | 'B';
    c = ('a'|'b'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') c | 'C';
    d = ('a'|'b'|'c'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') d | 'D';
    e = ('a'|'b'|'c'|'d'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') e | 'E';
    f = ('a'|'b'|'c'|'d'|'e'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') f | 'F';
    g = ('a'|'b'|'c'|'d'|'e'|'f'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') g | 'G';
    h = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') h | 'H';
    i = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') i | 'I';
    j = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'k'|'l'|'m'|'n'|'o'|'p'|'q'|'r') j | 'J';
    k = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'l'|'m'|'n'|'o'|'p'|'q'|'r') k | 'K';
    l = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'m'|'n'|'o'|'p'|'q'|'r') l | 'L';
    m = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'n'|'o'|'p'|'q'|'r') m | 'M';
    n = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'o'|'p'|'q'|'r') n | 'N';
    o = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'p'|'q'|'r') o | 'O';
    p = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'q'|'r') p | 'P';
    q = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'r') q | 'Q';
    r = ('a'|'b'|'c'|'d'|'e'|'f'|'g'|'h'|'i'|'j'|'k'|'l'|'m'|'n'|'o'|'p'|'q') r | 'R';
}

fn main() {}
