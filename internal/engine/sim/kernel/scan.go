package kernel

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
)

// callBudget is the most instructions in one call to generated code, about a
// tenth of a millisecond. Go cannot preempt such a call.
const callBudget = 1 << 20

// Space is the words that a kernel visits: every choice of a row for each loop.
type Space struct {
	// Lanes is the first loop's table, from [Vectors]. A row is a vector for
	// each of the loop's inputs, or one unused vector if it has none.
	Lanes []Vector
	// Rows has the rows of each further loop. Bit i of a row is the loop's input i.
	Rows [][]uint32
}

// Position is a word of a space: a row for each loop, and a lane.
type Position struct {
	Rows []int
	Lane int
}

// Scan visits the vectors of a space in order, from the rows of from if that is
// not nil. For each vector with an alarm it offers excuse the first such lane,
// and returns the first position that is not excused, or nil. A nil excuse
// excuses nothing. The order is the same on every target.
func (w *Workspace) Scan(ctx context.Context, k *Kernel, space Space, from *Position, excuse func(*Position) bool) (*Position, error) {
	s := scan{Kernel: k, machine: w.machine}
	s.load(space)
	w.frame, w.rows, w.counters = s.frame, s.rows, s.counters
	outer, outerStep := s.splitLoop()
	row := make([]int, len(s.counts))
	if from != nil {
		copy(row, from.Rows)
	}
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A start in the middle of the inner loops finishes those first.
		split, step := outer, outerStep
		for loop := outer + 1; loop < len(row); loop++ {
			if row[loop] > 0 {
				split, step = loop, s.counts[loop]
			}
		}
		vectors := uint64(1)
		for loop, count := range s.counts {
			first, end := 0, count
			if loop < split {
				first, end = row[loop], row[loop]+1
			} else if loop == split {
				first, end = row[loop], min(count, row[loop]+step)
			}
			s.counters[loop] = counter{begin: s.offset(loop, first), end: s.offset(loop, end)}
			vectors *= uint64(end - first)
		}
		hit, err := s.call(vectors)
		if err != nil || hit != nil && (excuse == nil || !excuse(hit)) {
			return hit, err
		}
		loop := split
		if hit != nil {
			copy(row, hit.Rows)
			loop, step = len(row)-1, 1
		}
		for row[loop] += step; row[loop] >= s.counts[loop]; row[loop]++ {
			if loop == 0 {
				return nil, nil
			}
			row[loop] = 0
			loop--
		}
	}
}

type scan struct {
	*Kernel
	machine
	// counts and starts have each loop's number of rows, and the offset of its table.
	counts []int
	starts []uint64
}

func (s *scan) load(space Space) {
	s.prepare(&s.machine)
	s.lanes, s.rows = space.Lanes, s.rows[:0]
	s.counts, s.starts = make([]int, len(s.shape)), make([]uint64, len(s.shape))
	s.counts[0] = len(space.Lanes) / max(1, len(s.shape[0]))
	for i, rows := range space.Rows {
		s.counts[1+i], s.starts[1+i] = len(rows), 4*uint64(len(s.rows))
		for _, row := range rows {
			for input := range s.shape[1+i] {
				s.rows = append(s.rows, -(row >> input & 1))
			}
		}
	}
}

func (s *scan) offset(loop, row int) uint64 { return s.starts[loop] + uint64(row)*s.stride(loop) }

// splitLoop sizes a call: step rows of one loop, and all of those inside it.
func (s *scan) splitLoop() (loop, step int) {
	const loopOverhead = 8
	inside := 0
	for loop = len(s.blocks) - 1; ; loop-- {
		row := inside + len(s.blocks[loop]) + loopOverhead
		step = max(1, callBudget/row)
		if loop == 0 || step < s.counts[loop] {
			return loop, step
		}
		inside = row * s.counts[loop]
	}
}

// call runs the counters' ranges, which hold that many vectors.
func (s *scan) call(vectors uint64) (hit *Position, err error) {
	parts := len(Vector{}) / s.target.passes()
	earliest := vectors
	for pass := range s.target.passes() {
		passed := s.run(&s.machine, untapped, pass)
		if passed == vectors {
			continue
		}
		alarmed := s.alarmed(&s.machine)
		part := slices.IndexFunc(alarmed[pass*parts:][:parts], func(lanes uint64) bool { return lanes != 0 })
		if part < 0 || passed > vectors {
			return nil, fmt.Errorf("a kernel visited %d of %d vectors, which is a bug in lecast", passed, vectors)
		}
		if passed < earliest {
			part += pass * parts
			earliest, hit = passed, &Position{Lane: 64*part + bits.TrailingZeros64(alarmed[part])}
			for loop, c := range s.counters {
				hit.Rows = append(hit.Rows, int((c.at-s.starts[loop])/s.stride(loop)))
			}
		}
	}
	return hit, nil
}
