package scratch

import (
	"slices"
	"testing"
)

func TestSlicesAreZeroAndApart(t *testing.T) {
	for _, arena := range []*Arena{nil, {}} {
		for round := range 4 {
			var lent [][]uint16
			for length := range 20 + 3*round {
				values := Make[uint16](arena, length)
				if len(values) != length || slices.ContainsFunc(values, func(v uint16) bool { return v != 0 }) {
					t.Fatalf("asked for %d zeros, got %v", length, values)
				}
				// One value more than the capacity must not reach the next slice.
				lent = append(lent, append(values[:0], slices.Repeat([]uint16{uint16(length)}, length+length%2)...))
			}
			for length, values := range lent {
				if slices.ContainsFunc(values, func(v uint16) bool { return int(v) != length }) {
					t.Fatalf("slice %d was overwritten: %v", length, values)
				}
			}
			if arena != nil {
				arena.Reset()
			}
		}
	}
}

func TestAWarmArenaAllocatesNothing(t *testing.T) {
	var arena Arena
	if allocations := testing.AllocsPerRun(5, func() {
		Make[int32](&arena, 1000)
		arena.Reset()
	}); allocations != 0 {
		t.Errorf("got %v allocations", allocations)
	}
}
