package sweep

import (
	"context"
	"errors"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// open returns the miter of the pairs that are not settled yet.
func (e *engine) open() miter.Miter {
	open := miter.Miter{Graph: e.Graph, Constraints: e.Constraints}
	for i, pair := range e.Pairs {
		if e.outcomes[i].Standing == miter.Open {
			open.Pairs = append(open.Pairs, pair)
		}
	}
	return open
}

// noteMerged marks as proved the open pairs whose roots have become one.
func (e *engine) noteMerged(means func(pair int) prove.Means) {
	for i, pair := range e.Pairs {
		if e.outcomes[i].Standing == miter.Open && pair.Left == pair.Right {
			e.outcomes[i] = miter.Outcome{Standing: miter.Proved, Method: methods[means(i)]}
		}
	}
}

// noteDifferent takes word as the counterexample, if the replay agrees.
func (e *engine) noteDifferent(word aig.Word, method miter.Method) {
	for _, difference := range e.Replay(word) {
		e.counterexample = word
		e.outcomes[difference.Output] = miter.Outcome{Standing: miter.Differs, Method: method}
	}
}

// exhaust settles the open pairs by simulating every word.
func (e *engine) exhaust(ctx context.Context) error {
	prover, err := sim.NewProver(e.open(), sim.Auto)
	if err != nil {
		return err
	}
	defer prover.Close()
	word, err := prover.Search(ctx, sim.Everything())
	if err != nil {
		return err
	}
	if word != nil {
		if e.noteDifferent(word, BySim); e.counterexample == nil {
			return errors.New("sweep: the simulator's counterexample fails the replay; please report this fault")
		}
		return nil
	}
	for i := range e.Pairs {
		if e.outcomes[i].Standing == miter.Open {
			e.outcomes[i] = miter.Outcome{Standing: miter.Proved, Method: BySim}
			if len(e.Constraints) == 0 {
				e.Pairs[i].Right = e.Pairs[i].Left
			}
		}
	}
	return nil
}

// askConstrained compares the open pairs on the words that the constraints
// allow. Merges cannot use the constraints, as each root must keep its function.
func (e *engine) askConstrained(ctx context.Context) error {
	for i := 0; i < len(e.Pairs) && !e.stopped(ctx); i++ {
		if e.outcomes[i].Standing != miter.Open {
			continue
		}
		question := e.account.question(e.Pairs[i].Left, e.Pairs[i].Right, 0)
		question.Given = e.Constraints
		answers, err := e.ask(ctx, []prove.Question{question})
		if err != nil {
			return err
		}
		switch answer := answers[0]; answer.Verdict {
		case prove.Equal:
			e.outcomes[i] = miter.Outcome{Standing: miter.Proved, Method: methods[answer.Means]}
		case prove.Different:
			word := make(aig.Word, e.Graph.Inputs())
			for _, l := range answer.Witness {
				word[l.Node()-1] = !l.Inverted()
			}
			e.noteDifferent(word, methods[answer.Means])
		}
	}
	return nil
}

// ask puts questions to the provers, and books the answers.
func (e *engine) ask(ctx context.Context, questions []prove.Question) ([]prove.Answer, error) {
	allowance := prove.Allowance{Total: e.account.allowance(), Search: e.account.reserve()}
	if e.algebraIsUntried() {
		allowance.Simulation = e.algebraToil()
	}
	answers, err := e.pool.Ask(ctx, questions, allowance)
	for i, answer := range answers {
		e.book(answer, questions[i].Spare)
	}
	return answers, err
}

func (e *engine) book(answer prove.Answer, spare bool) {
	if answer.Verdict == prove.Postponed {
		e.account.spent, e.algebra.isAwaited = e.account.spent+answer.Work, true
	} else {
		e.account.book(answer, spare)
	}
	e.counts.Conflicts += answer.Conflicts
	switch answer.Verdict {
	case prove.Equal:
		e.counts.Merged++
	case prove.Different:
		e.counts.Refuted++
	case prove.Undecided:
		e.counts.Undecided++
	}
}

// outputs returns both roots of every pair.
func outputs(m miter.Miter) []aig.Lit {
	left, right := m.Outputs()
	return append(left, right...)
}
