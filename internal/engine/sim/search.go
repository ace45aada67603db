package sim

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// tuning says when compiling more pays.
type tuning struct {
	// Below specialise, a domain runs on a shared kernel. Above split, it is halved.
	// Both are in operations of the search for each gate that has to be compiled.
	specialise, split float64
	// sampleRows is the number of vectors that guesses are drawn from.
	sampleRows int
	// suspectRows is the number of vectors with false alarms that are worth a new kernel.
	suspectRows int
	// leastEffort is the smallest cost that a network is shrunk for.
	leastEffort float64
}

var defaultTuning = tuning{specialise: 1 << 14, split: 1 << 16, sampleRows: 32, suspectRows: 256}

// A domain that will be split into about this many parts gets a narrowed source.
// With fewer it would not pay, and with more it would know less.
const leastNarrowedParts, mostNarrowedParts = 4, 32

// searcher is one goroutine's memory, and the plan that it is working on.
type searcher struct {
	kernel.Workspace
	target kernel.Target
	tuning tuning
	room   *room
	// lanes and suspects are the memory of tables of vectors.
	lanes, suspects []kernel.Vector
	// arena is reset for each specialised kernel and each ranking.
	arena scratch.Arena
	// hashes is the memory of the current digests.
	hashes []uint64

	plan    *plan
	density float64
}

// searchGroup returns a word of the boxes on which the group has an alarm, or nil.
func (s *searcher) searchGroup(ctx context.Context, g *group, boxes []Box) (aig.Word, error) {
	p, kept, err := g.plan(ctx, s.tuning.leastEffort, s.room)
	if err != nil {
		return nil, err
	}
	if !kept {
		defer p.close()
	}
	s.plan, s.density = p, g.density()
	for _, box := range boxes {
		if box.isEmpty() {
			continue
		}
		d, key := project(box, p.inputs), ""
		// Cubes that differ only outside the group's support ask it the same question.
		if box.reachesOutside(p.inputs) {
			if key = d.key(); g.isProved(key) {
				continue
			}
		}
		switch word, err := s.search(ctx, d, heritage{}); {
		case err != nil:
			return nil, err
		case word != nil:
			return lift(box, p.inputs, word, g.graph.Inputs()), nil
		case key != "":
			g.markProved(key, s.room)
		}
	}
	return nil, nil
}

// heritage is what a domain passes to its halves. It starts out empty.
type heritage struct {
	ranking  []int
	narrowed *source
}

// search returns a word of d on which the plan has an alarm, or nil.
func (s *searcher) search(ctx context.Context, d domain, h heritage) (word aig.Word, err error) {
	work := d.cost(s.density) / operations(float64(s.plan.Gates()))
	if work < s.tuning.specialise || len(d.digits) == 0 {
		return s.searchShared(ctx, d)
	}
	if work <= s.tuning.split {
		return s.searchSpecialised(ctx, d, h.narrowed)
	}
	if parts := work / s.tuning.split; h.narrowed == nil && parts > leastNarrowedParts && parts <= mostNarrowedParts {
		if h.narrowed, err = s.narrow(d); err != nil {
			return nil, err
		}
		defer h.narrowed.sampler.Close()
	}
	s.arena.Reset()
	h.ranking = rank(s.plan.network.In(&s.arena), d, h.ranking)
	if word, err = s.search(ctx, d.fix(h.ranking[0], false), h); word != nil || err != nil {
		return word, err
	}
	return s.search(ctx, d.fix(h.ranking[0], true), h)
}

// searchShared runs a kernel that serves every domain of d's shape.
func (s *searcher) searchShared(ctx context.Context, d domain) (aig.Word, error) {
	l := arrange(d, s.plan.order(d.inputSets(), s.room))
	space := l.space(s.lanes)
	s.lanes = space.Lanes
	hit, err := s.scanShared(ctx, l.shape(), space)
	if hit == nil {
		return nil, err
	}
	return l.word(hit), nil
}

// scanShared returns the first position of a space at which the plan's own network has an alarm.
func (s *searcher) scanShared(ctx context.Context, shape kernel.Shape, space kernel.Space) (*kernel.Position, error) {
	k, kept, err := s.plan.kernel(s, shape)
	if err != nil {
		return nil, err
	}
	if !kept {
		defer s.Recycle(k)
	}
	return s.Scan(ctx, k, space, nil, nil)
}
