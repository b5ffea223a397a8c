use super::assert_transcript;
use crate::support::read;

#[test]
fn a_message_that_waits_long_is_not_lost() {
    assert_eq!(assert_transcript(&read("tests/cases/wrong.txt")), 3);
}
