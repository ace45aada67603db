package schema

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
)

// Shard is every Count-th cube of the order of solving, from place Index. The
// zero Shard is all of them.
type Shard struct{ Index, Count int }

// Whole reports whether s is the zero Shard.
func (s Shard) Whole() bool { return s.Count == 0 }

func (s Shard) String() string {
	if s.Whole() {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// MarshalText returns "I/N".
func (s Shard) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads "I/N", or nothing.
func (s *Shard) UnmarshalText(text []byte) error {
	if *s = (Shard{}); len(text) == 0 {
		return nil
	}
	before, after, _ := strings.Cut(string(text), "/")
	index, indexErr := strconv.ParseUint(before, 10, 31)
	count, countErr := strconv.ParseUint(after, 10, 31)
	if indexErr != nil || countErr != nil || index >= count {
		return fmt.Errorf("a shard is I/N with I from 0 to N-1, such as 0/8; it is %q", text)
	}
	*s = Shard{int(index), int(count)}
	return nil
}

const shardName = "shard-%d-of-%d"

// Results returns the shard's counterpart of results.parquet.
func (s Shard) Results() Table[Result, ResultsFooter] {
	table := Results
	if !s.Whole() {
		table.Name = fmt.Sprintf(shardName+".parquet", s.Index, s.Count)
	}
	return table
}

// Children returns the shard's counterpart of children.parquet. Unlike that, it
// exists only if it has rows.
func (s Shard) Children() Table[Child, ChildrenFooter] {
	table := Children
	if !s.Whole() {
		table.Name = fmt.Sprintf("children-"+shardName+".parquet", s.Index, s.Count)
	}
	return table
}

// Shards lists the shards that have results in dir, in order of index.
func Shards(dir Dir) ([]Shard, error) {
	entries, err := os.ReadDir(dir.Folder(Solve))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var shards []Shard
	for _, entry := range entries {
		var s Shard
		_, err := fmt.Sscanf(entry.Name(), shardName, &s.Index, &s.Count)
		if err == nil && 0 <= s.Index && s.Index < s.Count && entry.Name() == s.Results().Name {
			shards = append(shards, s)
		}
	}
	slices.SortFunc(shards, func(a, b Shard) int { return a.Index - b.Index })
	return shards, nil
}

// Remove deletes the shard's files, if they are there.
func (s Shard) Remove(dir Dir) error {
	return errors.Join(s.Results().Remove(dir), s.Children().Remove(dir), s.CubeProofs().Remove(dir))
}

// Solved is what one run of solve wrote.
type Solved struct {
	ResultsFooter
	Results  []Result
	Children []Child
}

// Load reads the shard's tables, and checks that they are whole and belong to a problem.
func (s Shard) Load(dir Dir, problem digest.Sum) (solved Solved, err error) {
	table := s.Results()
	if solved.ResultsFooter, err = table.Footer(dir); err != nil {
		return solved, err
	}
	if solved.Problem != problem {
		return solved, table.Stale(dir)
	}
	// With a million rows, growing the slice and a copy of each word would double the memory.
	const mostReserved = 1 << 24
	solved.Results = make([]Result, 0, min(max(solved.Rows, 0), mostReserved))
	_, err = table.Scan(dir, func(row Result) error {
		if row.Solver == solved.Solver {
			row.Solver = solved.Solver
		}
		if row.Status == solver.Unsat {
			row.Status = solver.Unsat
		}
		solved.Results = append(solved.Results, row)
		return nil
	})
	switch {
	case err != nil:
		return solved, err
	case solved.Shard != s:
		return solved, table.Damaged(dir, fmt.Errorf("it was written as %s", solved.Shard.Results().Name))
	case !solved.Split:
		return solved, nil
	}
	footer, children, err := s.Children().Read(dir)
	if err == nil && footer.Problem != problem {
		err = s.Children().Stale(dir)
	}
	solved.Children = children
	return solved, err
}
