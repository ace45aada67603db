package prove

import (
	"cmp"
	"context"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/parallel"
)

const (
	// A batch is dealt to fewLanes solvers that last, since more would each learn less. After questions that took
	// hardWork each, it gets a solver for every two, up to mostLanes. The extra ones start empty each time.
	fewLanes, mostLanes = 4, 16
	hardWork            = 4_000_000
	// recycleEvery is the number of questions after which a solver starts
	// afresh, rid of the gates and clauses that the sweep has left behind.
	recycleEvery = 1000
	// So does one that holds this many times the variables of its widest question, and a few more.
	staleFactor, fewVariables = 2, 4096
)

// Pool answers batches of questions on several goroutines. The answers depend
// on the calls made so far, and never on the number of goroutines.
type Pool struct {
	circuit *Circuit
	workers []*worker
	// A lane's answers depend on the questions that it has had before, so they
	// are dealt to lanes by a rule that ignores how many goroutines serve them.
	lanes []window
	// isHard is about the last batch that went to the lanes.
	isHard  bool
	authors author
	// proved holds the shapes that simulation has found equal.
	proved map[shape]bool
}

// NewPool returns a pool that runs up to jobs goroutines at once.
func NewPool(jobs int) *Pool {
	return &Pool{workers: make([]*worker, jobs), lanes: make([]window, fewLanes), proved: map[shape]bool{}}
}

// Attach turns the pool to a circuit.
func (p *Pool) Attach(c *Circuit) {
	p.circuit = c
	for i := range p.lanes {
		p.lanes[i].circuit = c
		p.recycle(&p.lanes[i])
	}
}

// worker is a goroutine's scratch space. No answer depends on what it has been used for.
type worker struct {
	tables tables
	window window
	cases  cases
}

func (p *Pool) worker(i int) *worker {
	if p.workers[i] == nil {
		p.workers[i] = &worker{}
	}
	w := p.workers[i]
	w.tables.cut.graph, w.window.circuit = p.circuit.Graph, p.circuit
	return w
}

// compare tries truth tables on a question. If they agree, it puts the proof of that in a draft, unless that is nil.
func (w *worker) compare(q Question, draft *proof.Draft) Answer {
	answer := w.tables.compare(q.A, q.B)
	if answer.Verdict == Equal && draft != nil {
		w.cases.prove(w.window.circuit, &w.tables, q, draft)
	}
	return answer
}

func (p *Pool) recycle(w *window) {
	p.authors++
	w.reset(p.authors)
}

// Ask answers the questions, within about the allowance. Truth tables
// are tried even with no allowance. An error is a fault of the simulator.
func (p *Pool) Ask(ctx context.Context, questions []Question, allowance Allowance) ([]Answer, error) {
	answers := make([]Answer, len(questions))
	var left []int
	draft := p.circuit.newDraft()
	for i, q := range questions {
		if len(q.Given) == 0 {
			answers[i] = p.worker(0).compare(q, draft)
		}
		if answers[i].Verdict == Undecided {
			left = append(left, i)
		}
	}
	if draft != nil {
		draft.Enter()
	}
	if len(left) == 0 || allowance.Total <= 0 {
		return answers, nil
	}
	plans := make([]*exhaustion, len(questions))
	lanes := min(fewLanes, len(left))
	if p.isHard {
		lanes = max(lanes, min(len(left)/2, mostLanes))
	}
	found := make([]findings, lanes)
	parallel.Each(len(p.workers), lanes, func(worker, lane int) {
		w := &p.worker(worker).window
		if lane < len(p.lanes) {
			w = &p.lanes[lane]
		} else {
			w.reset(0)
		}
		defer func() { found[lane] = w.handOver() }()
		total, search := allowance.Total/Work(lanes), allowance.Search/Work(lanes)
		for _, i := range left[lane*len(left)/lanes : (lane+1)*len(left)/lanes] {
			// No question takes more than half, so that one failure does not starve the rest.
			answer, plan := w.pursue(ctx, &p.worker(worker).tables.cut, questions[i], Allowance{Total: total / 2, Search: min(total, search) / 2, Simulation: allowance.Simulation}, p.proved)
			total, search = total-answer.Work, search-answer.Work
			if plan != nil {
				total -= plan.work
			}
			answer.Work += answers[i].Work
			answers[i], plans[i] = answer, plan
		}
	})
	var work Work
	for _, i := range left {
		work += answers[i].Work
	}
	p.isHard = work > hardWork*Work(len(left))
	p.collect(found)
	return answers, p.simulate(ctx, plans, answers)
}

// collect stores the lemmas of a batch in a fixed order, and recycles the lanes that are due.
func (p *Pool) collect(found []findings) {
	for _, f := range found {
		if f.draft != nil {
			f.draft.Enter()
		}
		for _, lemma := range f.lemmas {
			var fact int32
			if f.draft != nil {
				fact = p.circuit.Ledger.Keep(proof.Fact{Clause: p.circuit.Names.Of(lemma.clause...), ID: f.draft.Final(lemma.id)})
			}
			p.circuit.Lemmas.add(lemma.clause, f.author, fact)
		}
	}
	for i := range p.lanes {
		if w := &p.lanes[i]; w.queries >= recycleEvery || !p.isHard && len(w.variables) > staleFactor*w.widest+fewVariables {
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
	byShape := map[shape]*run{}
	for i, plan := range plans {
		if plan != nil && !p.proved[plan.shape] && byShape[plan.shape] == nil {
			byShape[plan.shape] = &run{exhaustion: plan}
			runs = append(runs, byShape[plan.shape])
			answers[i].Work += plan.work
		}
	}
	// The longest go first, so that the goroutines finish together.
	slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(b.work, a.work) })
	parallel.Each(len(p.workers), len(runs), func(_, i int) { runs[i].verdict, runs[i].row, runs[i].err = runs[i].run(ctx) })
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
