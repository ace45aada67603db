package solve

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
)

// byRank lists the statuses so that a later one replaces an earlier. The first is that of a piece with no record.
var byRank = []solver.Status{"", solver.Error, solver.Timeout, solver.Unsat, solver.Sat}

// mark is a cube's record, packed so that a million of them are small and hold no pointer.
type mark struct {
	cost solver.Cost
	rank uint8
}

// ledger has the best record of each listed cube, and of each child.
type ledger struct {
	// cubes is ascending, and marks runs parallel to it.
	cubes    []partition.Cube
	marks    []mark
	texts    map[partition.Cube]string
	children map[partition.Cube]map[string]record
	// marked counts the cubes that have a record.
	marked int
}

func newLedger(order []partition.Cube) (*ledger, error) {
	cubes := slices.Clone(order)
	slices.Sort(cubes)
	for i := 1; i < len(cubes); i++ {
		if cubes[i] == cubes[i-1] {
			return nil, fmt.Errorf("cube %d is listed twice", cubes[i])
		}
	}
	return &ledger{
		cubes: cubes, marks: make([]mark, len(cubes)),
		texts: map[partition.Cube]string{}, children: map[partition.Cube]map[string]record{},
	}, nil
}

// get returns a piece's record, whose status is empty if it has none.
func (l *ledger) get(p piece) record {
	if len(p.Fixed) > 0 {
		return l.children[p.Cube][fmt.Sprint(p.Fixed)]
	}
	if i, listed := slices.BinarySearch(l.cubes, p.Cube); listed {
		return l.at(i)
	}
	return record{}
}

func (l *ledger) at(i int) record {
	return record{piece: piece{Cube: l.cubes[i]}, Status: byRank[l.marks[i].rank], Cost: l.marks[i].cost, Text: l.texts[l.cubes[i]]}
}

// add reports whether the record is of a listed cube, and says more than the one before.
func (l *ledger) add(r record) bool {
	i, listed := slices.BinarySearch(l.cubes, r.Cube)
	rank := slices.Index(byRank, r.Status)
	if !listed || rank <= slices.Index(byRank, l.get(r.piece).Status) {
		return false
	}
	if len(r.Fixed) > 0 {
		if l.children[r.Cube] == nil {
			l.children[r.Cube] = map[string]record{}
		}
		l.children[r.Cube][fmt.Sprint(r.Fixed)] = r
		return true
	}
	if l.marks[i].rank == 0 {
		l.marked++
	}
	l.marks[i] = mark{r.Cost, uint8(rank)}
	if delete(l.texts, r.Cube); r.Text != "" {
		l.texts[r.Cube] = r.Text
	}
	return true
}

// covered reports whether refuted children make up a piece.
func (l *ledger) covered(p piece) bool {
	var refuted []split.Path
	for _, child := range l.children[p.Cube] {
		if n := len(p.Fixed); child.Status == solver.Unsat && len(child.Fixed) > n && slices.Equal(child.Fixed[:n], p.Fixed) {
			refuted = append(refuted, child.Fixed[n:])
		}
	}
	return split.Covers(refuted)
}

// leaves returns the paths of the refuted pieces that make up a cube, or nil if it is not refuted.
func (l *ledger) leaves(cube partition.Cube) []split.Path {
	if l.get(piece{Cube: cube}).Status == solver.Unsat {
		return []split.Path{nil}
	}
	var refuted []split.Path
	for _, child := range l.children[cube] {
		if child.Status == solver.Unsat {
			refuted = append(refuted, child.Fixed)
		}
	}
	return split.Leaves(refuted)
}

// records yields the cubes' records, in order of number.
func (l *ledger) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		for i, mark := range l.marks {
			if mark.rank > 0 && !yield(l.at(i)) {
				return
			}
		}
	}
}

// childRecords returns the children's records, by cube and then by path.
func (l *ledger) childRecords() (records []record) {
	for _, cube := range slices.Sorted(maps.Keys(l.children)) {
		records = append(records, slices.SortedFunc(maps.Values(l.children[cube]), func(a, b record) int {
			return slices.Compare(a.Fixed, b.Fixed)
		})...)
	}
	return records
}
