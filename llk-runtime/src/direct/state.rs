//! Checks at compile time that each piece of a grammar's state can be handed to many actions.

#[diagnostic::on_unimplemented(
    message = "a grammar's state must be a reference or `Copy`, and `{Self}` is neither",
    label = "every action gets this value",
    note = "pass it by reference, with `&` or `&mut`"
)]
pub trait State<How> {}

pub struct Copied;
pub struct Reborrowed;

#[diagnostic::do_not_recommend]
impl<T: Copy> State<Copied> for T {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> State<Reborrowed> for &mut T {}

#[inline(always)]
pub fn check_state<How>(_: &impl State<How>) {}
