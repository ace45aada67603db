package claim

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/lrat"
)

const (
	signature = "c lecast format 1\n"
	sizeLine  = "p cnf %d %d\n"
)

// Number returns a literal as DIMACS and LRAT write it.
func Number(l aig.Lit) int32 {
	if l.Inverted() {
		return -int32(l.Node() + 1)
	}
	return int32(l.Node() + 1)
}

// Write writes the CNF as DIMACS.
func (c Claim) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, signature+sizeLine, c.Graph.Nodes(), c.Len())
	var line []byte
	for clause := range c.Clauses {
		line = line[:0]
		for _, l := range clause {
			line = append(strconv.AppendInt(line, int64(Number(l)), 10), ' ')
		}
		line = append(line, "0\n"...)
		_, _ = out.Write(line) // Flush has the error
	}
	return out.Flush()
}

// Check checks a refutation of the CNF, in LRAT.
func (c Claim) Check(ctx context.Context, proof io.Reader) (lrat.Stats, error) {
	checker := lrat.NewChecker(c.Graph.Nodes())
	var numbers []int32
	for clause := range c.Clauses {
		numbers = numbers[:0]
		for _, l := range clause {
			numbers = append(numbers, Number(l))
		}
		checker.Assume(numbers)
	}
	return checker.Check(ctx, proof)
}

// ErrOther says that a CNF is not a claim's.
var ErrOther = errors.New("it is not the CNF of these circuits")

// Matching returns the claim with the further gates that a CNF defines, if the CNF is then exactly the claim's.
func (c Claim) Matching(cnf io.Reader) (Claim, error) {
	given, rebuilt := sha256.New(), sha256.New()
	lines := bufio.NewScanner(io.TeeReader(cnf, given))
	lines.Buffer(nil, math.MaxInt)
	c.Graph = c.Graph.Clone()
	var fanIns []aig.Lit
	for skipped := strings.Count(signature+sizeLine, "\n") + c.Len(); lines.Scan(); skipped-- {
		if skipped > 0 {
			continue
		}
		if len(fanIns) == 2 {
			c.Graph.Append(fanIns[0], fanIns[1])
			fanIns = fanIns[:0]
			continue
		}
		var out, in int64
		if _, err := fmt.Sscan(lines.Text(), &out, &in); err != nil || max(in, -in) < 1 || max(in, -in) > int64(c.Graph.Nodes()) {
			return c, ErrOther
		}
		fanIns = append(fanIns, aig.Node(max(in, -in)-1).Lit().NotIf(in < 0))
	}
	if err := cmp.Or(lines.Err(), c.Write(rebuilt)); err != nil || bytes.Equal(given.Sum(nil), rebuilt.Sum(nil)) {
		return c, err
	}
	return c, ErrOther
}
