package sweep

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
)

// ByWord is what settles a pair that differs on a word which was given in advance.
const ByWord miter.Method = "word"

// Findings are the outcomes of a miter's pairs, with a counterexample for each pair that differs.
type Findings struct {
	// Miter and Names are as in [Result]. The names hold only as long as no pair differs.
	Miter    miter.Miter
	Names    proof.Names
	Outcomes []miter.Outcome
	Words    []aig.Word
}

// NewFindings starts with all pairs open, but for those that differ on some words.
func NewFindings(m miter.Miter, words []aig.Word) Findings {
	f := Findings{Miter: m, Outcomes: slices.Repeat([]miter.Outcome{{Standing: miter.Open}}, len(m.Pairs))}
	for _, word := range words {
		f.note(word, ByWord)
	}
	return f
}

// note keeps a word if some open pair differs on it.
func (f *Findings) note(word aig.Word, method miter.Method) {
	isNew := false
	for _, d := range f.Miter.Replay(word) {
		if f.Outcomes[d.Output].Standing == miter.Open {
			f.Outcomes[d.Output], isNew = miter.Outcome{Standing: miter.Differs, Method: method}, true
		}
	}
	if isNew {
		f.Words = append(f.Words, word)
	}
}

// Sweep is [Miter], unless there is a counterexample already.
func (f *Findings) Sweep(ctx context.Context, p Params) error {
	if len(f.Words) > 0 {
		return nil
	}
	result, err := Miter(ctx, f.Miter, p)
	if f.Miter, f.Names, f.Outcomes = result.Miter, result.Names, result.Outcomes; result.Counterexample != nil {
		f.Words = []aig.Word{result.Counterexample}
	}
	return err
}

// SweepAll sets each pair that differs aside, and goes on with the others.
func (f *Findings) SweepAll(ctx context.Context, p Params) (err error) {
	source, random := f.Miter, rand.New(rand.NewPCG(p.Seed, 0))
	for harvested := 0; ; {
		for ; harvested < len(f.Words) && ctx.Err() == nil; harvested++ {
			f.harvest(random, f.Words[harvested], harvested == 0)
		}
		f.Miter.Pairs = slices.Clone(f.Miter.Pairs)
		for i, outcome := range f.Outcomes {
			if outcome.Standing == miter.Differs {
				f.Miter.Pairs[i] = miter.Pair{}
			}
		}
		if len(f.Words) > 0 {
			p.Record = Record{} // there is nothing left to certify
		}
		var result Result
		result, err = Miter(ctx, f.Miter, p)
		f.Miter, f.Names = result.Miter, result.Names
		for i, outcome := range result.Outcomes {
			if f.Outcomes[i].Standing == miter.Open {
				f.Outcomes[i] = outcome
			}
		}
		if result.Counterexample != nil {
			f.Words = append(f.Words, result.Counterexample)
		}
		if result.Counterexample == nil || err != nil {
			break
		}
	}
	f.restore(source)
	return err
}

// harvest tries a counterexample's neighbours, since the pairs that one bug reaches fail on like words.
func (f *Findings) harvest(random *rand.Rand, word aig.Word, alsoRandom bool) {
	g := f.Miter.Graph
	values, blocks := make([]uint64, g.Nodes()), skews
	if alsoRandom {
		blocks += cycle
	}
	patterns := block(values[1:g.FirstGate()])
	for turn := range blocks {
		for i, bit := range word {
			patterns[i] = aig.Const(bit).Bits(values) ^ sparse(random, 2+turn%skews)
		}
		if turn >= skews {
			patterns.fill(random, turn)
		}
		g.Simulate(values)
		allowed := ^uint64(0)
		for _, l := range f.Miter.Constraints {
			allowed &= l.Bits(values)
		}
		for i, pair := range f.Miter.Pairs {
			if differ := allowed & (pair.Left.Bits(values) ^ pair.Right.Bits(values)); differ != 0 && f.Outcomes[i].Standing == miter.Open {
				f.note(patterns.word(bits.TrailingZeros64(differ)), ByRandom)
			}
		}
	}
}

// restore gives the pairs that were set aside their logic again.
func (f *Findings) restore(source miter.Miter) {
	var roots []aig.Lit
	for i, outcome := range f.Outcomes {
		if outcome.Standing == miter.Differs {
			roots = append(roots, source.Pairs[i].Left, source.Pairs[i].Right)
		}
	}
	if len(roots) == 0 {
		return
	}
	g := f.Miter.Graph.Clone()
	roots, f.Miter.Graph = g.Import(source.Graph, g.InputLits(), roots), g
	for i, outcome := range f.Outcomes {
		if outcome.Standing == miter.Differs {
			f.Miter.Pairs[i], roots = miter.Pair{Left: roots[0], Right: roots[1]}, roots[2:]
		}
	}
}
