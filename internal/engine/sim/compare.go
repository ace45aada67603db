package sim

import (
	"context"
	"math"
	"math/bits"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// directWidth is the widest support that takes less to simulate as it is than to compile.
const directWidth = 15

// Comparison asks whether two literals are equal on every word.
type Comparison struct {
	cone
	width int
	cost  float64
}

// Compare prepares to compare a and b, in time that follows their cones. It
// copies what it needs, so g may grow afterwards.
func Compare(g *aig.Graph, a, b aig.Lit) *Comparison {
	c := cut(g, a, b)
	a, b = c.alarms[0], c.alarms[1]
	c.alarms = []aig.Lit{c.Append(c.Append(a, b).Not(), c.Append(a.Not(), b.Not()).Not())}
	return &Comparison{c, g.Inputs(), math.Ceil(math.Ldexp(1, c.Inputs())/kernel.Lanes) * c.density(c.Inputs())}
}

// Cost forecasts Run, in vector operations. It is the same on every machine.
func (c *Comparison) Cost() float64 { return c.cost }

// Run returns a word on which the literals differ, or nil if they are equal.
// The word is the same on every machine, and 0 at inputs that neither literal reads.
func (c *Comparison) Run(ctx context.Context) (aig.Word, error) {
	return c.run(ctx, kernel.Fastest())
}

func (c *Comparison) run(ctx context.Context, target kernel.Target) (word aig.Word, err error) {
	if err = ctx.Err(); err != nil {
		return nil, err
	}
	if err = refuseIfWide(c.cost, target); err != nil {
		return nil, err
	}
	if c.Inputs() <= directWidth {
		word = c.simulate()
	} else {
		word, err = c.search(ctx, target)
	}
	if word == nil {
		return nil, err
	}
	return lift(nil, c.inputs, word, c.width), nil
}

func (c *Comparison) search(ctx context.Context, target kernel.Target) (aig.Word, error) {
	p, err := newPlan(ctx, c.cone, c.cost)
	if err != nil {
		return nil, err
	}
	defer p.close()
	s := searcher{target: target, tuning: defaultTuning, room: new(room), plan: p, density: c.cost / math.Ldexp(1.0/kernel.Lanes, c.Inputs())}
	defer s.Close()
	return s.search(ctx, project(nil, c.inputs), heritage{})
}

// simulate tries every word on the graph itself, 64 at a time.
func (c *Comparison) simulate() aig.Word {
	values := make([]uint64, c.Nodes())
	const laneInputs = 6
	for input := range min(laneInputs, c.Inputs()) {
		values[1+input] = lut.Column(input)
	}
	for first := uint64(0); first < 1<<c.Inputs(); first += 64 {
		for input := laneInputs; input < c.Inputs(); input++ {
			values[1+input] = -(first >> input & 1)
		}
		c.Simulate(values)
		if differ := c.alarms[0].Bits(values); differ != 0 {
			return aig.WordOf(first+uint64(bits.TrailingZeros64(differ)), c.Inputs())
		}
	}
	return nil
}
