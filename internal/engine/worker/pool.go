package worker

import (
	"bytes"
	"context"
	"sync"

	"github.com/lecast/lecast/internal/engine/solver"
)

// Open returns a solver that has a worker process for each cube in hand.
func Open(selector string, problem solver.Problem, options solver.Options) (solver.Solver, error) {
	var text bytes.Buffer
	err := problem.Formula.Write(&text)
	return &pool{setup: Setup{selector, options.Args, problem.Limits, text.Bytes()}}, err
}

type pool struct {
	setup Setup
	mutex sync.Mutex
	idle  []*remote
}

func (p *pool) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	r, err := p.take()
	if err != nil {
		return solver.Answer{Cost: solver.Timed(0)}.Failed(solver.Crashed, "got no worker process: %v", err)
	}
	reply := r.solve(ctx, Cube{cube.Literals, cube.Proof})
	if reply.Last || ctx.Err() != nil {
		r.close()
	} else {
		p.mutex.Lock()
		p.idle = append(p.idle, r)
		p.mutex.Unlock()
	}
	if reply.Answer.Interrupted && ctx.Err() == nil {
		return reply.Answer.Failed(solver.Crashed, "was stopped by a signal")
	}
	return reply.Answer
}

func (p *pool) take() (*remote, error) {
	p.mutex.Lock()
	last := len(p.idle) - 1
	if last < 0 {
		p.mutex.Unlock()
		return startRemote(&p.setup)
	}
	defer p.mutex.Unlock()
	r := p.idle[last]
	p.idle = p.idle[:last]
	return r, nil
}

func (p *pool) Close() {
	var closing sync.WaitGroup
	for _, r := range p.idle {
		closing.Go(r.close)
	}
	closing.Wait()
	p.idle = nil
}
