package sim

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// maxRefinements is how often a domain's guesses are corrected before it is searched with none.
const maxRefinements = 6

// source is a network that kernels are specialised from, and its sampler.
type source struct {
	network *lut.Network
	sampler *kernel.Sampler
}

// narrow returns a source for all the parts of d. It is specialised to d, and is
// rid of the checks that a short proof settles, which would not pay for one part.
func (s *searcher) narrow(d domain) (*source, error) {
	// A wrong guess here spoils many parts, so it is drawn from more words.
	const moreSamples = 8
	whole, err := s.plan.source(s)
	if err != nil {
		return nil, err
	}
	s.arena.Reset()
	digests := s.digest(whole, d, moreSamples*s.tuning.sampleRows, rand.NewPCG(1, 5))
	n := lut.Discharge(s.specialise(whole, d, &digests))
	sampler, err := s.NewSampler(n, s.target)
	return &source{n, sampler}, err
}

// specialise returns a network for d in the arena, with no guesses if digests is nil.
func (s *searcher) specialise(from *source, d domain, digests *digests) *lut.Network {
	n := from.network.In(&s.arena)
	guess := d.constants(n)
	if digests != nil {
		digests.guess(guess, n)
	}
	return lut.Map(lut.Specialise(n, guess), 0)
}

// searchSpecialised compiles a kernel for d alone, from a narrowed source if
// there is one. Sample words suggest which gates are constant or equal in d, and
// the kernel checks each such guess on every word. A vector with an alarm is only
// a suspect, until it has been run with no guesses. Once there are many, they
// correct the guesses, and the search goes on from there with a new kernel.
func (s *searcher) searchSpecialised(ctx context.Context, d domain, narrowed *source) (aig.Word, error) {
	whole, err := s.plan.source(s)
	if err != nil {
		return nil, err
	}
	from, random := cmp.Or(narrowed, whole), rand.NewPCG(1, 2)
	digests := s.digest(from, d, s.tuning.sampleRows, random)

	var l layout
	var hit *kernel.Position
	for refinements := 0; ; refinements++ {
		s.arena.Reset()
		guide := &digests
		if refinements >= maxRefinements {
			guide = nil
		}
		n := s.specialise(from, d, guide)
		if err := s.plan.check(n, d.randomWords(random)); err != nil {
			return nil, err
		}
		// At first, digits that n does not read are left out. An alarm then stands
		// for words that are never visited, so none can be excused, and the search
		// starts again with all digits.
		if hit == nil {
			visited := d
			if refinements == 0 {
				visited = d.readBy(n)
			}
			order, _ := kernel.Nest(n, visited.inputSets())
			l = arrange(visited, order)
		}
		whollyVisited, limit := len(l.digits) == len(d.digits), 1
		if whollyVisited {
			limit = s.tuning.suspectRows
		}
		if hit, err = s.collectSuspects(ctx, n, l, hit, limit); err != nil {
			return nil, err
		}
		if word, err := s.trySuspects(ctx); word != nil || err != nil || hit == nil {
			return word, err
		}
		if !whollyVisited {
			hit = nil
		}
		// The wrong guess may be one that the narrowed source has built in.
		if from != whole {
			from, digests = whole, s.digest(whole, d, s.tuning.sampleRows, random)
		}
		digests.absorb(s, from, s.suspects)
	}
}

// collectSuspects scans a layout, and fills s.suspects with the vectors on which n
// has an alarm. It returns where it stopped on reaching the limit, or nil.
func (s *searcher) collectSuspects(ctx context.Context, n *lut.Network, l layout, from *kernel.Position, limit int) (*kernel.Position, error) {
	shape, space := l.shape(), l.space(s.lanes)
	k, err := s.Compile(n, shape, s.target)
	if err != nil {
		return nil, err
	}
	defer s.Recycle(k)
	s.lanes, s.suspects = space.Lanes, kernel.Vectors(s.suspects, limit*n.Inputs)[:0]
	return s.Scan(ctx, k, space, from, func(at *kernel.Position) bool {
		s.suspects = s.suspects[:len(s.suspects)+n.Inputs]
		l.fillRow(s.suspects[len(s.suspects)-n.Inputs:], space, at)
		return len(s.suspects) < limit*n.Inputs
	})
}

// trySuspects returns a word among the suspects on which the plan's own network has an alarm.
func (s *searcher) trySuspects(ctx context.Context) (aig.Word, error) {
	if len(s.suspects) == 0 {
		return nil, nil
	}
	inputs := make([]int, s.plan.Inputs())
	for i := range inputs {
		inputs[i] = i
	}
	hit, err := s.scanShared(ctx, kernel.Shape{inputs}, kernel.Space{Lanes: s.suspects})
	if hit == nil {
		return nil, err
	}
	word := make(aig.Word, len(inputs))
	for i := range word {
		word[i] = s.suspects[hit.Rows[0]*len(inputs)+i][hit.Lane/64]>>(hit.Lane%64)&1 != 0
	}
	return word, nil
}

// constants returns a guess for [lut.Specialise] that only fixes the inputs that d does.
func (d domain) constants(n *lut.Network) []aig.Lit {
	guess := lut.PerNode[aig.Lit](n)
	for node := range n.End() {
		guess[node] = node.Lit()
	}
	for input, varies := range d.varying() {
		if !varies {
			guess[1+input] = aig.Const(d.base[input])
		}
	}
	return guess
}

// readBy returns d with the digits that n does not read held at one row.
func (d domain) readBy(n *lut.Network) domain {
	readers := n.Readers()
	d.digits = slices.DeleteFunc(slices.Clone(d.digits), func(digit Factor) bool {
		return !slices.ContainsFunc(digit.Inputs, func(input int) bool { return readers[1+input] > 0 })
	})
	return d
}
