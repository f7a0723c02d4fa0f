//! A hand-written evaluator for IMP, the language of the course `winskel`. Like the engine, it records
//! a node for each rule application. The benchmark compares the engine's time with this one's.

/// An expression or a statement. A variable is its index in a state, and a truth value is 0 or 1.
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

/// One rule application. Nothing reads its fields: the benchmark only measures recording them.
#[allow(dead_code)]
struct Node<'a> {
    rule: &'static str,
    phrase: &'a Phrase,
    /// The index of the state in which the phrase runs.
    state: usize,
    /// An expression's value, or the index of the state in which a statement ends.
    result: i64,
    /// The indices of the premises' nodes.
    premises: [Option<u32>; 3],
}

/// The derivation so far.
struct Recorder<'a> {
    nodes: Vec<Node<'a>>,
    states: Vec<Vec<i64>>,
}

impl<'a> Recorder<'a> {
    /// Records a node, and gives its index and its result.
    fn record(
        &mut self,
        rule: &'static str,
        (phrase, state): (&'a Phrase, usize),
        result: i64,
        premise_nodes: &[u32],
    ) -> (u32, i64) {
        let premise = |position: usize| premise_nodes.get(position).copied();
        let premises = [premise(0), premise(1), premise(2)];
        self.nodes.push(Node { rule, phrase, state, result, premises });
        (self.nodes.len() as u32 - 1, result)
    }

    /// Derives the phrase in a state, and gives the index and the result of its node. It recurses on
    /// the program, but not on a loop's iterations.
    fn derive(&mut self, phrase: &'a Phrase, state: usize) -> (u32, i64) {
        let goal = (phrase, state);
        match phrase {
            Phrase::Number(value) => self.record("num", goal, *value, &[]),
            Phrase::Variable(index) => self.record("loc", goal, self.states[state][*index], &[]),
            Phrase::Difference(left, right) | Phrase::Equal(left, right) => {
                let ((left_node, left), (right_node, right)) =
                    (self.derive(left, state), self.derive(right, state));
                let (rule, value) = match phrase {
                    Phrase::Difference(..) => ("diff", left - right),
                    _ if left == right => ("eq-true", 1),
                    _ => ("eq-false", 0),
                };
                self.record(rule, goal, value, &[left_node, right_node])
            }
            Phrase::Not(operand) => {
                let (premise, value) = self.derive(operand, state);
                self.record(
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
                self.record("ass", goal, self.states.len() as i64 - 1, &[premise])
            }
            Phrase::Sequence(first, second) => {
                let (first_node, between) = self.derive(first, state);
                let (second_node, end) = self.derive(second, between as usize);
                self.record("seq", goal, end, &[first_node, second_node])
            }
            Phrase::While(test, body) => {
                let (mut iterations, mut state) = (Vec::new(), state);
                let last = loop {
                    let (test_node, holds) = self.derive(test, state);
                    if holds == 0 {
                        break self.record(
                            "while-false",
                            (phrase, state),
                            state as i64,
                            &[test_node],
                        );
                    }
                    let (body_node, next) = self.derive(body, state);
                    iterations.push((
                        std::mem::replace(&mut state, next as usize),
                        test_node,
                        body_node,
                    ));
                };
                // Each iteration has the rest of the loop as a premise, so the last is recorded first.
                iterations.into_iter().rfold(
                    last,
                    |(rest_node, end), (state, test_node, body_node)| {
                        self.record(
                            "while-true",
                            (phrase, state),
                            end,
                            &[test_node, body_node, rest_node],
                        )
                    },
                )
            }
        }
    }
}

/// Derives `x := N; while not (x = 0) do x := x - 1`, and returns the number of nodes.
pub fn countdown(from: i64) -> usize {
    let (number, x) = (|value| Box::new(Phrase::Number(value)), || Box::new(Phrase::Variable(0)));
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
