//! IMP evaluated directly, with a node for each rule application, as a yardstick for the engine.

enum Phrase {
    Number(i64),
    Variable(usize),
    Difference(Box<Phrase>, Box<Phrase>),
    Equal(Box<Phrase>, Box<Phrase>),
    Not(Box<Phrase>),
    Assign(usize, Box<Phrase>),
    Sequence(Box<Phrase>, Box<Phrase>),
    While(Box<Phrase>, Box<Phrase>),
}

/// The benchmark only keeps these from being optimised away.
#[allow(dead_code)]
struct Node<'a> {
    rule: &'static str,
    phrase: &'a Phrase,
    state: usize,
    /// A value, or the index of a state.
    result: i64,
    premises: [Option<u32>; 3],
}

struct Recorder<'a> {
    nodes: Vec<Node<'a>>,
    states: Vec<Vec<i64>>,
}

impl<'a> Recorder<'a> {
    fn add(
        &mut self,
        rule: &'static str,
        (phrase, state): (&'a Phrase, usize),
        result: i64,
        above: &[u32],
    ) -> (u32, i64) {
        let premises = [0, 1, 2].map(|own| above.get(own).copied());
        self.nodes.push(Node { rule, phrase, state, result, premises });
        (self.nodes.len() as u32 - 1, result)
    }

    /// Recurses on the program, but not on a loop's iterations.
    fn derive(&mut self, phrase: &'a Phrase, state: usize) -> (u32, i64) {
        let goal = (phrase, state);
        match phrase {
            Phrase::Number(value) => self.add("num", goal, *value, &[]),
            Phrase::Variable(own) => self.add("loc", goal, self.states[state][*own], &[]),
            Phrase::Difference(left, right) | Phrase::Equal(left, right) => {
                let ((one, left), (other, right)) =
                    (self.derive(left, state), self.derive(right, state));
                let (rule, value) = match phrase {
                    Phrase::Difference(..) => ("diff", left - right),
                    _ if left == right => ("eq-true", 1),
                    _ => ("eq-false", 0),
                };
                self.add(rule, goal, value, &[one, other])
            }
            Phrase::Not(operand) => {
                let (premise, value) = self.derive(operand, state);
                self.add(
                    if value == 0 { "not-true" } else { "not-false" },
                    goal,
                    1 - value,
                    &[premise],
                )
            }
            Phrase::Assign(variable, operand) => {
                let ((premise, value), mut next) =
                    (self.derive(operand, state), self.states[state].clone());
                next[*variable] = value;
                self.states.push(next);
                self.add("ass", goal, self.states.len() as i64 - 1, &[premise])
            }
            Phrase::Sequence(first, second) => {
                let (one, between) = self.derive(first, state);
                let (other, end) = self.derive(second, between as usize);
                self.add("seq", goal, end, &[one, other])
            }
            Phrase::While(test, body) => {
                let (mut iterations, mut state) = (Vec::new(), state);
                let last = loop {
                    let (tested, holds) = self.derive(test, state);
                    if holds == 0 {
                        break self.add("while-false", (phrase, state), state as i64, &[tested]);
                    }
                    let (done, next) = self.derive(body, state);
                    iterations.push((std::mem::replace(&mut state, next as usize), tested, done));
                };
                iterations.into_iter().rfold(last, |(rest, end), (state, tested, done)| {
                    self.add("while-true", (phrase, state), end, &[tested, done, rest])
                })
            }
        }
    }
}

/// Derives `x := N; while not (x = 0) do x := x - 1`, and returns the number of nodes.
pub fn countdown(from: i64) -> usize {
    let (number, x) = (|own| Box::new(Phrase::Number(own)), || Box::new(Phrase::Variable(0)));
    let test = Phrase::Not(Phrase::Equal(x(), number(0)).into());
    let body = Phrase::Assign(0, Phrase::Difference(x(), number(1)).into());
    let program = Phrase::Sequence(
        Phrase::Assign(0, number(from)).into(),
        Phrase::While(test.into(), body.into()).into(),
    );
    let mut recorder = Recorder { nodes: Vec::new(), states: vec![vec![0]] };
    recorder.derive(std::hint::black_box(&program), 0);
    std::hint::black_box(&recorder.nodes).len()
}
