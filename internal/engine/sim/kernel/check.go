package kernel

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// checkNest compares a nest with its network, at the alarm and at every gate
// that they share. In each lane one such gate is flipped on both sides, so that
// alarms which are otherwise always 0 go off, a few at a time.
func checkNest(n *lut.Network, laid nest) error {
	const rounds = 4
	random := rand.New(rand.NewPCG(uint64(len(n.Gates)), 2))
	want, got := lut.PerNode[uint64](n), lut.PerNode[uint64](laid.Network)
	for range rounds {
		clear(want)
		clear(got)
		for input := aig.Node(1); input < n.FirstGate(); input++ {
			want[input] = random.Uint64()
			got[input] = want[input]
		}
		for lane := range 64 {
			if node := random.IntN(len(got)); laid.Gates[node].Origin != aig.False {
				got[node] |= 1 << lane
				want[laid.Gates[node].Origin.Node()] |= 1 << lane
			}
		}
		if simulateFlipped(n, want) != simulateFlipped(laid.Network, got) {
			return errors.New("an alarm was lost or gained")
		}
		for node := range laid.Gates {
			if origin := laid.Gates[node].Origin; origin != aig.False && origin.Bits(want) != got[node] {
				return fmt.Errorf("node %d was laid out wrongly", origin.Node())
			}
		}
	}
	return nil
}

// simulateFlipped is [lut.Network.Simulate], with each gate flipped in the lanes that its entry has set.
func simulateFlipped(n *lut.Network, values []uint64) (alarmed uint64) {
	for node := n.FirstGate(); node < n.End(); node++ {
		gate := &n.Gates[node]
		values[node] ^= gate.Table.Eval(values[gate.In[0]], values[gate.In[1]], values[gate.In[2]])
	}
	for _, alarm := range n.Alarms {
		alarmed |= alarm.Bits(values)
	}
	return alarmed
}

// check runs a kernel on one vector of random words, twice.
func (w *Workspace) check(k *Kernel, n nest) error {
	random := rand.NewPCG(uint64(len(n.Gates)), 1)
	m := &w.machine
	k.prepare(m)
	m.lanes = Vectors(m.lanes, len(k.shape[0]))
	randomise(m.lanes, random)
	m.rows = m.rows[:0]
	for loop, inputs := range k.shape {
		c := &m.counters[loop]
		if loop > 0 {
			c.begin = 4 * uint64(len(m.rows))
			for range inputs {
				m.rows = append(m.rows, -uint32(random.Uint64()&1))
			}
		}
		c.at, c.end = c.begin, c.begin+k.stride(loop)
	}
	if err := w.checkNodes(k, n, random); err != nil || k.target == Interpreter {
		return err
	}
	return w.checkFrame(k)
}

// checkNodes compares every node with the network, which vouches for the
// allocation and the encoding of each instruction.
func (w *Workspace) checkNodes(k *Kernel, n nest, random *rand.PCG) error {
	m := &w.machine
	m.taps, w.expected = Vectors(m.taps, len(n.Gates)), Vectors(w.expected, len(n.Gates))
	m.taps[0] = Vector{}
	randomise(m.taps[1:], random)
	want := w.expected
	copy(want, m.taps)
	for loop, inputs := range k.shape {
		for i, input := range inputs {
			value := m.fetch(loop, uint64(i))
			scrambled.apply(&value, &want[1+input])
		}
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		gate, result := &n.Gates[node], &want[node]
		a, b, c := &want[gate.In[0]], &want[gate.In[1]], &want[gate.In[2]]
		for part := range result {
			result[part] ^= gate.Table.Eval(a[part], b[part], c[part])
		}
	}
	for pass := range k.target.passes() {
		k.run(m, scrambled, pass)
	}
	for node := range want {
		if m.taps[node] != want[node] {
			return fmt.Errorf("node %d has the wrong value", aig.Node(node))
		}
	}
	if m.frame[k.alarm] != want[n.Alarms[0].Node()] {
		return errors.New("the alarm is not in its slot")
	}
	return nil
}

// checkFrame runs the very code that will search, and compares its answer and
// every slot that it leaves with the interpreter's.
func (w *Workspace) checkFrame(k *Kernel) error {
	m := &w.machine
	clear(m.frame)
	passed := uint64(1)
	for pass := range k.target.passes() {
		passed = min(passed, k.run(m, untapped, pass))
	}
	w.expected = Vectors(w.expected, len(m.frame))
	clear(w.expected)
	reference := *m
	reference.frame = w.expected
	if k.interpret(&reference, untapped) != passed || !slices.Equal(m.frame[k.registers:], reference.frame[k.registers:]) {
		return errors.New("the machine code and the interpreter disagree")
	}
	return nil
}

// randomise draws one number for each vector and stretches it, which is enough for a check.
func randomise(vectors []Vector, random *rand.PCG) {
	for i := range vectors {
		bits := random.Uint64()
		for part := range vectors[i] {
			bits = (bits ^ bits>>29) * 0x9e3779b97f4a7c15
			vectors[i][part] = bits
		}
	}
}
