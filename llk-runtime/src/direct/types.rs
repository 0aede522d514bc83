//! Ways for generated code to speak of the user's types.

/// `T`, as a path that may stand in an expression too.
pub type Same<T> = T;

/// What a function returns for an argument that lives for `'a`. For `fn(&()) -> Cow<str>` that is
/// `Cow<'a, str>`.
pub type ResultOf<'a, Function> = <Function as Returns<'a>>::Output;

pub trait Returns<'a> {
    type Output;
}

impl<'a, Function: FnOnce(&'a ()) -> Output, Output> Returns<'a> for Function {
    type Output = Output;
}

/// The same for `fn(&'a ()) -> Cow<str>`. A function with this in its signature can still serve as a
/// function pointer, which one with a [`ResultOf`] cannot.
pub type OutputOf<Function> = <Function as Pointer>::Output;

pub trait Pointer {
    type Output;
}

impl<Argument, Output> Pointer for fn(Argument) -> Output {
    type Output = Output;
}

/// A value of any type, for a branch that is never taken.
pub fn never<T>() -> T {
    unreachable!()
}
