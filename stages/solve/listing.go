package solve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
)

// listing is the cubes to solve.
type listing struct {
	schema.CubesFooter
	// order is the order of solving.
	order []partition.Cube
	// sum identifies the order before it was cut to a shard.
	sum     digest.Sum
	stopper schema.Stopper
}

func loadListing(dir schema.Dir, problem schema.Problem, shard schema.Shard) (l listing, err error) {
	if l.CubesFooter, err = schema.Cubes.Footer(dir); err != nil {
		return l, err
	}
	if l.Problem != problem.Problem {
		return l, schema.Cubes.Stale(dir)
	}
	var cubes []schema.CubeWeight
	if _, cubes, err = schema.CubeWeights.Read(dir); err != nil {
		return l, err
	}
	if l.All {
		// With the heaviest first, the run does not end on one long cube and idle cores.
		slices.SortFunc(cubes, func(a, b schema.CubeWeight) int {
			return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Cube, b.Cube))
		})
	}

	sum := digest.New()
	for place, row := range cubes {
		if row.Cube < 0 || int64(row.Cube) >= problem.Cubes {
			return l, schema.Cubes.Damaged(dir, fmt.Errorf("there is no cube %d", row.Cube))
		}
		if sum.Int(int64(row.Cube)); shard.Whole() || place%shard.Count == shard.Index {
			l.order = append(l.order, row.Cube)
		}
	}
	l.sum = sum.Sum()

	// A shard never sees a whole prefix, so it cannot stop by precision.
	if l.Precision > 0 && shard.Whole() {
		_, rows, err := schema.Cubes.Read(dir)
		if err != nil {
			return l, err
		}
		l.stopper = l.Stopper(rows)
	}
	return l, nil
}
