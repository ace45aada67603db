package sim

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Version is part of the solver's identity in a cache. It changes when the prover's answers or speed do.
const Version = 1

// Prover searches cubes of one miter. Many goroutines may search at once.
type Prover struct {
	miter  miter.Miter
	target kernel.Target
	tuning tuning
	room   *room
	groups []*group

	mutex    sync.Mutex
	variants []*variant
	idle     []*searcher
}

// NewProver prepares to search m. It does the work that all cubes share, so
// that no one cube's time includes it.
func NewProver(m miter.Miter, backend Backend) (*Prover, error) {
	return newProver(m, backend, defaultTuning)
}

func newProver(m miter.Miter, backend Backend, t tuning) (*Prover, error) {
	target, err := backend.target()
	if err != nil {
		return nil, err
	}
	p := &Prover{miter: m, target: target, tuning: t, room: newRoom(), groups: newVariant(m, nil).groups}
	if slices.ContainsFunc(p.groups, func(g *group) bool { return len(g.support) > hopelessWidth }) {
		return p, nil
	}
	if err := p.prepare(context.Background(), p.groups, Everything().Boxes); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// prepare makes the plans for a search of some boxes, unless that is out of reach.
// Only groups with a fair share of the work get more than a mapping.
func (p *Prover) prepare(ctx context.Context, groups []*group, boxes []Box) error {
	const fairShare = 1.0 / 8
	total := costOf(groups, boxes)
	if total/operationsPerSecond[p.target] > longestSearch {
		return nil
	}
	for i, g := range groups {
		effort := costOf(groups[i:i+1], boxes)
		if effort < fairShare*total {
			effort = 0
		}
		if _, kept, err := g.plan(ctx, max(effort, p.tuning.leastEffort), p.room); err != nil || !kept {
			return err
		}
	}
	return nil
}

// Close frees the prover's code. No search may be running.
func (p *Prover) Close() {
	closeGroups(p.groups)
	for _, v := range p.variants {
		closeGroups(v.groups)
	}
	for _, s := range p.idle {
		s.Close()
	}
	p.variants, p.idle = nil, nil
}

// Cost forecasts a search, in vector operations. A malformed cube costs nothing, since Search rejects it.
func (p *Prover) Cost(cube Cube) float64 {
	if cube.check(p.miter.Graph) != nil {
		return 0
	}
	groups, boxes, _ := p.restate(cube)
	return costOf(groups, boxes)
}

// Search returns a word of the cube that meets the constraints and on which a
// pair differs, or nil if there is none. It runs on the calling goroutine alone.
// It refuses a cube that would not finish with a [*TooWideError].
func (p *Prover) Search(ctx context.Context, cube Cube) (aig.Word, error) {
	if err := errors.Join(ctx.Err(), cube.check(p.miter.Graph)); err != nil {
		return nil, err
	}
	groups, boxes, kept := p.restate(cube)
	if !kept {
		defer closeGroups(groups)
	}
	if err := refuseIfWide(costOf(groups, boxes), p.target); err != nil {
		return nil, err
	}
	if len(cube.Assume) > 0 {
		if err := p.prepare(ctx, groups, boxes); err != nil {
			return nil, err
		}
	}
	s := p.borrow()
	defer p.giveBack(s)
	for _, g := range groups {
		word, err := s.searchGroup(ctx, g, boxes)
		if err != nil {
			return nil, err
		}
		if word != nil {
			return p.replay(word[:p.miter.Graph.Inputs()], cube)
		}
	}
	return nil, nil
}

// replay returns word if it is a counterexample on the miter as it was given.
func (p *Prover) replay(word aig.Word, cube Cube) (aig.Word, error) {
	if len(p.miter.Replay(word)) == 0 || slices.Contains(p.miter.Graph.Evaluate(word, cube.Assume...), false) {
		return nil, errors.New("simulation found the word " + word.String() + ", which is no counterexample: this is a bug in lecast")
	}
	return word, nil
}

func (p *Prover) borrow() *searcher {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.idle) == 0 {
		return &searcher{target: p.target, tuning: p.tuning, room: p.room}
	}
	s := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return s
}

func (p *Prover) giveBack(s *searcher) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, s)
}
