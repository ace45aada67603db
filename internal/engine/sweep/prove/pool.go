package prove

import (
	"cmp"
	"context"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"golang.org/x/sync/errgroup"
)

const (
	// laneCount is the most solvers that work at once. More would each learn less.
	laneCount = 4
	// recycleEvery is the number of questions after which a solver starts
	// afresh, rid of the gates and clauses that the sweep has left behind.
	recycleEvery = 1000
)

// Pool answers batches of questions on several goroutines. The answers depend
// on the calls made so far, and never on the number of goroutines.
type Pool struct {
	jobs    int
	circuit *Circuit
	tables  tables
	lanes   []lane
	authors author
	// proved holds the shapes that simulation has found equal.
	proved map[string]bool
}

// NewPool returns a pool that runs up to jobs goroutines at once.
func NewPool(jobs int) *Pool {
	return &Pool{jobs: jobs, lanes: make([]lane, laneCount), proved: map[string]bool{}}
}

// Attach turns the pool to a circuit.
func (p *Pool) Attach(c *Circuit) {
	p.circuit, p.tables.cut.graph = c, c.Graph
	for i := range p.lanes {
		p.lanes[i].cut.graph, p.lanes[i].window.circuit = c.Graph, c
		p.recycle(&p.lanes[i].window)
	}
}

func (p *Pool) recycle(w *window) {
	p.authors++
	w.reset(p.authors)
	w.queries = 0
}

// Ask answers the questions, within about the allowance. Truth tables
// are tried even with no allowance. An error is a fault of the simulator.
func (p *Pool) Ask(ctx context.Context, questions []Question, allowance Allowance) ([]Answer, error) {
	answers := make([]Answer, len(questions))
	var left []int
	for i, q := range questions {
		if len(q.Given) == 0 {
			answers[i] = p.tables.compare(q.A, q.B)
		}
		if answers[i].Verdict == Undecided {
			left = append(left, i)
		}
	}
	if len(left) == 0 || allowance.Total <= 0 {
		return answers, nil
	}
	plans := make([]*exhaustion, len(questions))
	lanes := min(len(p.lanes), len(left))
	p.each(lanes, func(lane int) {
		total, search := allowance.Total/Work(lanes), allowance.Search/Work(lanes)
		for _, i := range left[lane*len(left)/lanes : (lane+1)*len(left)/lanes] {
			// No question takes more than half, so that one failure does not starve the rest.
			answer, plan := p.lanes[lane].answer(ctx, questions[i], Allowance{total / 2, min(total, search) / 2}, p.proved)
			total, search = total-answer.Work, search-answer.Work
			if plan != nil {
				total -= plan.work
			}
			answer.Work += answers[i].Work
			answers[i], plans[i] = answer, plan
		}
	})
	p.collectLemmas()
	return answers, p.simulate(ctx, plans, answers)
}

func (p *Pool) collectLemmas() {
	for i := range p.lanes {
		w := &p.lanes[i].window
		for _, lemma := range w.found {
			p.circuit.Lemmas.add(lemma, w.author)
		}
		w.found = w.found[:0]
		if w.queries >= recycleEvery {
			p.recycle(w)
		}
	}
}

// simulate carries out the plans, each shape once, and fills in their answers.
func (p *Pool) simulate(ctx context.Context, plans []*exhaustion, answers []Answer) error {
	type run struct {
		*exhaustion
		verdict Verdict
		row     aig.Word
		err     error
	}
	var runs []*run
	byShape := map[string]*run{}
	for i, plan := range plans {
		if plan != nil && !p.proved[plan.shape] && byShape[plan.shape] == nil {
			byShape[plan.shape] = &run{exhaustion: plan}
			runs = append(runs, byShape[plan.shape])
			answers[i].Work += plan.work
		}
	}
	// The longest go first, so that the goroutines finish together.
	slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(b.work, a.work) })
	p.each(len(runs), func(i int) { runs[i].verdict, runs[i].row, runs[i].err = runs[i].run(ctx) })
	for _, r := range runs {
		if r.err != nil && ctx.Err() == nil {
			return r.err
		}
		if r.verdict == Equal {
			p.proved[r.shape] = true
		}
	}
	for i, plan := range plans {
		if plan == nil {
			continue
		}
		answers[i].Means, answers[i].Verdict = Simulation, Equal
		if !p.proved[plan.shape] {
			answers[i].Verdict, answers[i].Witness = byShape[plan.shape].verdict, plan.witness(byShape[plan.shape].row)
		}
	}
	return nil
}

// each runs the tasks from 0 to count, and waits for them.
func (p *Pool) each(count int, task func(int)) {
	if count == 1 || p.jobs == 1 {
		for i := range count {
			task(i)
		}
		return
	}
	var group errgroup.Group
	group.SetLimit(p.jobs)
	for i := range count {
		group.Go(func() error {
			task(i)
			return nil
		})
	}
	_ = group.Wait() // No task fails.
}
