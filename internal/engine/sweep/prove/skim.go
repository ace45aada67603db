package prove

import (
	"context"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/parallel"
)

// skimRun is the number of questions that share a solver in a skim. Neighbours read the same gates.
const skimRun = 32

// Skim gives each of any number of questions a truth table and a short search. Each run of them
// starts from an empty solver, so any worker can take any run, and all of them can work at once.
func (p *Pool) Skim(ctx context.Context, questions []Question) []Answer {
	answers := make([]Answer, len(questions))
	found := make([]findings, (len(questions)+skimRun-1)/skimRun)
	parallel.Each(len(p.workers), len(found), func(worker, run int) {
		w := p.worker(worker)
		w.window.reset(0)
		for i := run * skimRun; i < min((run+1)*skimRun, len(questions)); i++ {
			q := questions[i]
			if answers[i] = w.compare(q, w.window.draft); answers[i].Verdict == Undecided {
				w.window.open(q)
				answers[i] = w.window.answer(w.window.search(ctx, min(q.Budget, probeWork)), answers[i].Work)
			}
		}
		found[run] = w.window.handOver()
	})
	p.collect(found)
	return answers
}

// Nearest returns the position of the literal that has the fewest gates to itself when it is set
// beside a, and the work of finding it. Among those that are far off, it takes the last.
func (p *Pool) Nearest(a aig.Lit, others []aig.Lit) (nearest int, work Work) {
	c, least := &p.worker(0).tables.cut, 4*tableGates
	c.work, nearest = 0, len(others)-1
	for i := len(others) - 1; i >= 0 && len(others) > 1; i-- {
		if c.find(a, others[i], least) && len(c.gates) < least {
			nearest, least = i, len(c.gates)
		}
	}
	return nearest, c.work
}
