package prove

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	// widestSupport is where exhaustive simulation is out of reach for any circuit.
	widestSupport = 44
	// compileWork is the work of compiling one gate for the simulator.
	compileWork = 300
	// No compiled gate costs less than this, for one input word.
	leastWorkPerWord = 1.0 / (512 * VectorsPerWork * 32)
)

type shape [sha256.Size]byte

// exhaustion is a plan to compare two roots on every row of a cut's leaves.
type exhaustion struct {
	leaves []aig.Node
	// shape is the digest of the gates between the leaves and the roots. Datapaths
	// repeat their blocks, and one proof serves every cut of the same shape.
	shape      shape
	comparison *sim.Comparison
	work       Work
}

// plan returns the exhaustion of the cut, or nil if it would cost more than budget.
func (c *cut) plan(a, b aig.Lit, budget Work) *exhaustion {
	if math.Ldexp(float64(len(c.gates))*leastWorkPerWord, len(c.leaves)) > float64(budget) {
		return nil
	}
	gates, a, b := c.extract(nil, a, b)
	g := aig.New(len(c.leaves))
	text := binary.AppendUvarint(nil, uint64(len(c.leaves)))
	spell := func(x, y aig.Lit) { text = binary.AppendUvarint(binary.AppendUvarint(text, uint64(x)), uint64(y)) }
	for _, gate := range gates {
		g.Append(gate.A, gate.B)
		spell(gate.A, gate.B)
	}
	spell(a, b)
	comparison := sim.Compare(g, a, b)
	c.work += Work(20 * len(gates))
	vectors := comparison.Cost() / VectorsPerWork
	if vectors > float64(budget) {
		return nil
	}
	leaves := append([]aig.Node(nil), c.leaves...)
	return &exhaustion{leaves, sha256.Sum256(text), comparison, Work(vectors) + Work(compileWork*len(gates))}
}

// run returns the verdict and, if it is Different, the row that shows it.
func (e *exhaustion) run(ctx context.Context) (Verdict, aig.Word, error) {
	row, err := e.comparison.Run(ctx)
	switch {
	case err != nil:
		return Undecided, nil, err
	case row != nil:
		return Different, row, nil
	}
	return Equal, nil, nil
}

// witness turns a row into literals of the leaves.
func (e *exhaustion) witness(row aig.Word) []aig.Lit {
	witness := make([]aig.Lit, len(row))
	for i, value := range row {
		witness[i] = e.leaves[i].Lit().NotIf(!value)
	}
	return witness
}
