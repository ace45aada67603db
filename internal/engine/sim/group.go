package sim

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lecast/lecast/internal/logic/aig"
)

// allowance is a number of bytes that caches may still take.
type allowance struct{ atomic.Int64 }

func (a *allowance) take(bytes int) bool {
	if a.Add(-int64(bytes)) < 0 {
		a.Add(int64(bytes))
		return false
	}
	return true
}

// room bounds what a prover keeps between searches. What does not fit is worked
// out again when it is needed. The zero value keeps nothing.
type room struct{ plans, kernels, proofs allowance }

func newRoom() *room {
	r := new(room)
	r.plans.Store(32 << 20)
	r.kernels.Store(32 << 20)
	r.proofs.Store(8 << 20)
	return r
}

// Rough sizes in memory, for the allowances.
const (
	bytesPerGate  = 96
	bytesPerEntry = 64
)

// group is differences that are enumerated together, over the inputs that they read.
type group struct {
	graph  *aig.Graph
	alarms []aig.Lit
	// support covers the cone's inputs, and is known without cutting the cone out.
	support []int
	// density is the forecast of operations for each vector of words.
	density func() float64

	mutex sync.Mutex
	kept  *plan
	// proved holds the keys of domains with no counterexample.
	proved map[string]bool
}

func newGroup(q question, support []int, alarms []aig.Lit) *group {
	return &group{graph: q.graph, alarms: alarms, support: support, proved: map[string]bool{}, density: sync.OnceValue(func() float64 {
		if len(support) > hopelessWidth {
			return operations(float64(q.graph.Gates()))
		}
		c := cut(q.graph, alarms...)
		free, _ := slices.BinarySearch(c.inputs, q.free)
		return c.density(free)
	})}
}

// plan returns the group's plan. If it has to make one, effort is the cost of
// all that the plan will serve. The caller closes a plan that is not kept.
func (g *group) plan(ctx context.Context, effort float64, r *room) (p *plan, kept bool, err error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.kept != nil {
		return g.kept, true, nil
	}
	if p, err = newPlan(ctx, cut(g.graph, g.alarms...), effort); err != nil {
		return nil, false, err
	}
	if r.plans.take(bytesPerGate * p.Nodes()) {
		g.kept = p
	}
	return p, g.kept != nil, nil
}

func (g *group) isProved(key string) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.proved[key]
}

func (g *group) markProved(key string, r *room) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if r.proofs.take(bytesPerEntry + len(key)) {
		g.proved[key] = true
	}
}

func closeGroups(groups []*group) {
	for _, g := range groups {
		if g.kept != nil {
			g.kept.close()
			g.kept = nil
		}
	}
}
