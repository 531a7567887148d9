//! The rules of judging: when a student's answer means what the reference's does, and if
//! it does not, the smallest difference that shows it.

use framework_pipeline::{Behaviour, Stage};
use framework_runtime::{Ending, Fault};
use framework_ssm::Profile;
use framework_syntax::{Diagnostic, Node, Span, Tokens};

use super::answer::Answer;
use super::cost::Cost;
use super::kinds::StoredTree;
use crate::{Case, Failure, FailureKind, text};

pub(super) fn compare(case: &Case, actual: &Answer) -> Option<Failure> {
    let failure = match (&case.expected, actual) {
        (Answer::Refused(expected), Answer::Refused(actual)) => errors(case, expected, actual),
        (Answer::Refused(expected), _) => {
            let error = expected.first()?;
            let failure = Failure::new(FailureKind::WronglyAccepted, "this must be refused");
            Some(failure.at(line_of(case, error.span)).between(&in_full(case, error), "no error"))
        }
        (_, Answer::Refused(actual)) => {
            let failure = Failure::new(FailureKind::WronglyRefused, "this must be accepted");
            let shown = actual.first().map(|error| in_full(case, error)).unwrap_or_default();
            let line = actual.first().and_then(|error| line_of(case, error.span));
            Some(failure.at(line).between("no error", &shown))
        }
        (Answer::Tokens(expected), Answer::Tokens(actual)) => tokens(case, expected, actual),
        (Answer::Tree(expected, ours), Answer::Tree(actual, yours)) => {
            trees(case, expected, actual).or_else(|| kinds(case, ours.as_ref()?, yours.as_ref()?))
        }
        (Answer::Ran { behaviour: expected, cost: best }, Answer::Ran { behaviour, cost }) => {
            behaviours(case, expected, behaviour)
                .or_else(|| costs(case, best.as_ref()?, cost.as_ref()?))
        }
        _ => unreachable!("both answers are read as artifacts of one stage"),
    };
    failure.map(|failure| match failure.kind {
        FailureKind::TooCostly | FailureKind::Endless => failure,
        _ => failure.identified_by(actual.transcript(case)),
    })
}

fn line_of(case: &Case, span: Span) -> Option<u32> {
    Some(case.source.position(span.start).line)
}

fn in_full(case: &Case, error: &Diagnostic) -> String {
    let message = if error.message.is_empty() { "" } else { ": " }.to_owned() + &error.message;
    Answer::judged_part(error, case) + &message
}

/// A lexer or a parser must stop where the reference does. A checker has more freedom.
fn errors(case: &Case, expected: &[Diagnostic], actual: &[Diagnostic]) -> Option<Failure> {
    let (first, yours) = (expected.first()?, actual.first()?);
    let is_right = match case.stage {
        Stage::Checker => case.mistakes.iter().any(|it| it.is_reported_by(actual, &case.source)),
        _ => Answer::judged_part(first, case) == Answer::judged_part(yours, case),
    };
    if is_right {
        return None;
    }
    let mut reason = "the first error is another one".to_owned();
    if let Some(lines) =
        case.mistakes.first().map(|it| &it.lines).filter(|it| it.start() < it.end())
    {
        reason += &format!("; it may be on any of lines {} to {}", lines.start(), lines.end());
    }
    let failure = Failure::new(FailureKind::WrongError, reason).at(line_of(case, first.span));
    Some(failure.between(&in_full(case, first), &in_full(case, yours)))
}

fn tokens(case: &Case, expected: &Tokens, actual: &Tokens) -> Option<Failure> {
    if expected == actual {
        return None;
    }
    let same = expected.iter().zip(actual.iter()).take_while(|(left, right)| left == right).count();
    let (expected, actual) = (expected.iter().nth(same), actual.iter().nth(same));
    let show = |token: Option<(&str, Span)>| {
        token.map_or("no more tokens".to_owned(), |(kind, span)| {
            let position = case.source.position(span.start);
            format!("\"{kind}\" at {position} for `{}`", case.source.slice(span))
        })
    };
    let earlier = expected.into_iter().chain(actual).map(|(_, span)| span).min_by_key(|s| s.start);
    let failure = Failure::new(FailureKind::WrongTokens, "the tokens differ");
    Some(failure.at(line_of(case, earlier?)).between(&show(expected), &show(actual)))
}

fn trees(case: &Case, expected: &Node, actual: &Node) -> Option<Failure> {
    let (part, yours) = expected.first_difference(actual)?;
    let line = first_span(part).and_then(|span| line_of(case, span));
    let failure = Failure::new(FailureKind::WrongTree, "the trees differ");
    Some(failure.at(line).between(&part.to_string(), &yours.to_string()))
}

fn kinds(case: &Case, expected: &StoredTree, actual: &StoredTree) -> Option<Failure> {
    let found = expected.first_difference(actual)?;
    let reason = "the trees print alike, but a node is of another kind";
    let failure = Failure::new(FailureKind::WrongTree, reason);
    let line = found.span.and_then(|span| line_of(case, span));
    Some(failure.at(line).between(&found.expected, &found.actual))
}

fn first_span(node: &Node) -> Option<Span> {
    node.span.or_else(|| node.children.iter().find_map(first_span))
}

/// Behaviour is the output and the kind of ending.
pub(crate) fn behaves_alike(case: &Case, expected: &Behaviour, actual: &Behaviour) -> bool {
    let without_line = |ending: &Ending| match *ending {
        Ending::Fault(fault) => Ending::Fault(Fault { line: 0, ..fault }),
        ref other => other.clone(),
    };
    let profile = if case.stage == Stage::Ssm { case.reference.profile } else { Profile::Wide };
    expected.printed == actual.printed
        && profile.accepts(&without_line(&expected.ending), &without_line(&actual.ending))
}

fn behaviours(case: &Case, expected: &Behaviour, actual: &Behaviour) -> Option<Failure> {
    if behaves_alike(case, expected, actual) {
        return None;
    }
    let ends = |behaviour: &Behaviour| format!("it {}", Answer::describe(&behaviour.ending));
    let fault_line = |behaviour: &Behaviour| match behaviour.ending {
        Ending::Fault(Fault { line, .. }) if line > 0 => Some(line),
        _ => None,
    };
    // Output that only stops early is explained by how the program ended.
    let is_cut_short = expected.printed.starts_with(&actual.printed)
        && (expected.printed == actual.printed || ends(expected) != ends(actual));
    Some(match &actual.ending {
        Ending::OutOfSteps | Ending::TooMuchOutput => {
            let reason = format!("the program {}", Answer::describe(&actual.ending));
            Failure::new(FailureKind::Endless, reason + "; look for a loop that is never left")
        }
        Ending::Crashed(reason) if is_cut_short => {
            Failure::new(FailureKind::WrongEnding, format!("the program crashes: {reason}"))
        }
        _ if is_cut_short => Failure::new(FailureKind::WrongEnding, "the program ends wrongly")
            .at(fault_line(actual).or(fault_line(expected)))
            .between(&ends(expected), &ends(actual)),
        _ => outputs(&expected.printed, &actual.printed),
    })
}

fn outputs(expected: &[u8], actual: &[u8]) -> Failure {
    let lines = |output| <[u8]>::split_inclusive(output, |&byte| byte == b'\n');
    let same = lines(expected).zip(lines(actual)).take_while(|(left, right)| left == right).count();
    let show = |output| match lines(output).nth(same) {
        Some(line) => format!("\"{}\"", text::from_bytes(line)),
        None => "nothing more".to_owned(),
    };
    Failure::new(FailureKind::WrongOutput, format!("line {} of the output differs", same + 1))
        .between(&show(expected), &show(actual))
}

fn costs(case: &Case, best: &Cost, cost: &Cost) -> Option<Failure> {
    let bound = case.bound.filter(|&bound| cost.total > bound)?;
    let what = if case.stage == Stage::Opt {
        "executed instructions"
    } else {
        "stack accesses and copies"
    };
    let reason = format!("the program is right, but costs too much{}", cost.excess_over(best));
    let expected = format!("at most {bound} {what} (the model answer has {})", best.total);
    let failure = Failure::new(FailureKind::TooCostly, reason);
    Some(failure.between(&expected, &cost.total.to_string()).identified_by(cost.total))
}
