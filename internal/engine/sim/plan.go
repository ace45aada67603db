package sim

import (
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
)

// plan is a cone, its network, and what searches have compiled from that.
type plan struct {
	cone
	network *lut.Network

	mutex sync.Mutex
	whole *source
	// orders and kernels are keyed by the sets of inputs that they were made for.
	orders  map[string][]int
	kernels map[string]*kernel.Kernel
}

// A pass runs once a job has this many operations for each gate, which makes
// the pass a small share of what it can save. Each further round of
// resubstitution saves about half as much, and so needs twice the work.
const (
	workForRefactoring = 1 << 20
	workForRounds      = 1 << 24
	maxRounds          = 8
	// These bound the passes to a second or two.
	maxRefactoredGates = 50_000
	maxRoundGates      = 40_000
)

// newPlan shrinks a cone as far as a job of that cost is worth.
func newPlan(ctx context.Context, c cone, effort float64) (*plan, error) {
	work := effort / operations(float64(c.Gates()))
	if c.Gates() > maxRefactoredGates {
		work = 0
	}
	n, random := lut.FromGraph(c.Graph, c.alarms), rand.NewPCG(1, 1)
	if work >= workForRounds {
		n = lut.Refactor(n, false)
	}
	if n = lut.Map(n, 2); work >= workForRefactoring {
		n = lut.Map(lut.Refactor(n, false), 1)
	}
	for round := range min(maxRounds, maxRoundGates/(1+n.Size())) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if work < math.Ldexp(workForRounds, round) {
			break
		}
		n = lut.Map(lut.Refactor(lut.Resubstitute(n, rand.New(random)), true), 1)
	}
	words := make([]uint64, c.Inputs())
	for part := range 8 {
		for i := range words {
			words[i] = lut.Leaning(part, random)
		}
		if err := c.check(n, words); err != nil {
			return nil, err
		}
	}
	return &plan{cone: c, network: n, orders: map[string][]int{}, kernels: map[string]*kernel.Kernel{}}, nil
}

func (p *plan) close() {
	if p.whole != nil {
		p.whole.sampler.Close()
	}
	for _, k := range p.kernels {
		k.Close()
	}
}

// source returns the plan's own network as a source.
func (p *plan) source(s *searcher) (*source, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.whole == nil {
		sampler, err := s.NewSampler(p.network, s.target)
		if err != nil {
			return nil, err
		}
		p.whole = &source{p.network, sampler}
	}
	return p.whole, nil
}

// order returns the nesting of some sets of inputs, innermost first.
func (p *plan) order(sets [][]int, r *room) []int {
	key := appendSets(nil, sets)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	order, ok := p.orders[string(key)]
	if !ok {
		if order, _ = kernel.Nest(p.network, sets); r.kernels.take(bytesPerEntry + 12*len(sets)) {
			p.orders[string(key)] = order
		}
	}
	return order
}

// kernel returns the kernel of a shape. The caller frees one that is not kept.
func (p *plan) kernel(s *searcher, shape kernel.Shape) (k *kernel.Kernel, kept bool, err error) {
	key := appendSets(nil, shape)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if k, kept = p.kernels[string(key)]; kept {
		return k, true, nil
	}
	if k, err = s.Compile(p.network, shape, s.target); err != nil {
		return nil, false, err
	}
	if kept = s.room.kernels.take(k.Bytes()); kept {
		p.kernels[string(key)] = k
	}
	return k, kept, nil
}

// appendSets extends a key with lists of numbers.
func appendSets[Number int | uint32](key []byte, sets [][]Number) []byte {
	key = binary.AppendUvarint(key, uint64(len(sets)))
	for _, set := range sets {
		key = binary.AppendUvarint(key, uint64(len(set)))
		for _, number := range set {
			key = binary.AppendUvarint(key, uint64(number))
		}
	}
	return key
}
