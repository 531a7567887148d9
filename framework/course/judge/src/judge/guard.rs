//! Catches a panic in our own code, so that the caller can say whose fault it is.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use anyhow::{Result, anyhow};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The result of `work`, or the message of its panic.
pub(crate) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                usual_hook(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    result.map_err(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str);
        message.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic").to_owned()
    })
}

/// The result of judging. The judge must cope with whatever a student's stage writes, so a
/// panic in it is our bug. It becomes an error, which is never recorded as a mark.
pub(crate) fn without_blame<T>(judging: impl FnOnce() -> Result<T>) -> Result<T> {
    catching(judging).map_err(|message| {
        anyhow!("`framework` has a bug, so there is no verdict on this test: {message}")
    })?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_of_ours_is_an_error_and_no_verdict() {
        let error = without_blame::<()>(|| panic!("index 9 leads nowhere")).unwrap_err();
        assert!(error.to_string().ends_with("no verdict on this test: index 9 leads nowhere"));
    }
}
