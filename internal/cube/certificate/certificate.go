// Package certificate joins the sweep's proof and those of the cubes into one refutation of a claim.
//
// It has four parts. The sweep derives the claim of the reduced miter from that of the whole. A bridge derives
// from there the clauses that the solvers were given. Each cube's proof, with the cube's literals added to its
// steps, rules the cube out. And the cubes are resolved pairwise, as they come, down to the empty clause.
package certificate

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/digest"
)

// Piece is what one run of a solver refutes: one of a cube's terms, perhaps with more inputs fixed.
type Piece struct {
	Cube  partition.Cube
	Term  int
	Fixed split.Path
}

// Name is that of the file with its proof.
func (p Piece) Name() string {
	name := fmt.Sprintf("cube-%d-%d", p.Cube, p.Term)
	if len(p.Fixed) > 0 {
		name += "-" + string(digest.Of(fmt.Sprint(p.Fixed)))[:32]
	}
	return name + ".proof"
}

// Parts are what a certificate is made of.
type Parts struct {
	Whole claim.Claim
	// Sweep concludes the clauses of the reduced miter's claim, whose nodes have Names. If that miter has no pair, it concludes the empty clause.
	Sweep   *io.SectionReader
	Reduced miter.Miter
	Names   proof.Names

	Style cnf.Style
	Rule  partition.Rule
	// Leaves returns the refuted paths that make up a cube, as [split.Leaves] orders them. Open returns a piece's proof.
	Leaves func(partition.Cube) []split.Path
	Open   func(Piece) (*io.SectionReader, error)
	// Scratch is a folder for the bridge.
	Scratch string
	// Progress is told how many cubes are done.
	Progress func(done int64)
}

// Joining is a certificate that is ready to be written.
type Joining struct {
	// Claim is the whole one, with the gates of any selector that is a truth table.
	Claim claim.Claim
	parts Parts
	// bridge is nil if there are no cubes.
	bridge *bridge
}

// Join lays a certificate out.
func Join(p Parts) (Joining, error) {
	j := Joining{Claim: p.Whole, parts: p}
	if len(p.Reduced.Pairs) == 0 {
		return j, nil
	}
	j.bridge = newBridge(p.Reduced, p.Style, p.Rule)
	g := j.bridge.claim.Graph
	if len(p.Names) != int(j.bridge.firstSelector) || slices.Max(p.Names).Node() >= p.Whole.Graph.End() {
		return j, errors.New("the sweep's proof is about another miter")
	}
	j.Claim.Graph, j.parts.Names = p.Whole.Graph.Clone(), slices.Clip(p.Names)
	for n := j.bridge.firstSelector; n < g.End(); n++ {
		fanIns := j.parts.Names.Of(g.Gate(n).A, g.Gate(n).B)
		j.parts.Names = append(j.parts.Names, j.Claim.Graph.Append(fanIns[0], fanIns[1]))
	}
	return j, nil
}

// Write writes the proof as LRAT text.
func (j Joining) Write(ctx context.Context, out io.Writer) error {
	linker := proof.NewLinker(out, j.Claim)
	own := make([]proof.ID, j.parts.Whole.Len())
	for i := range own {
		own[i] = proof.ID(i + 1)
	}
	reduced, err := linker.Link(j.parts.Sweep, proof.Renaming{Variables: proof.OwnNames(j.parts.Whole.Graph), Premises: own})
	if err != nil {
		return fmt.Errorf("the sweep's proof: %w", err)
	}
	if j.bridge != nil {
		given, err := j.cross(linker, reduced)
		if err != nil {
			return err
		}
		if err := j.refuteCubes(ctx, linker, given); err != nil {
			return err
		}
	}
	return linker.Flush()
}

// cross derives the solvers' clauses, from those of the reduced miter's claim.
func (j Joining) cross(linker *proof.Linker, reduced []proof.ID) (given proof.Renaming, err error) {
	small, names := j.bridge.claim.Graph, j.parts.Names
	for n := j.bridge.firstSelector; n < small.End(); n++ {
		first := proof.ID(j.Claim.GateClause(names[n].Node()))
		if gate := small.Gate(n); gate.A.Through(names) <= gate.B.Through(names) {
			reduced = append(reduced, first, first+1, first+2)
		} else {
			reduced = append(reduced, first+1, first, first+2)
		}
	}
	path := filepath.Join(j.parts.Scratch, ".draft-"+rand.Text())
	defer os.Remove(path)
	if err := j.bridge.store(path); err != nil {
		return given, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return given, err
	}
	given.Variables = names.Of(j.bridge.meanings...)
	given.Premises, err = linker.Link(io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text))), proof.Renaming{Variables: names, Premises: reduced})
	return given, err
}
