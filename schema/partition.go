package schema

import (
	"cmp"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/digest"
)

// Selector is a row of selectors.parquet.
type Selector struct {
	Selector int32     `column:"selector" help:"Its place in each cube's literals, from 0. Except for a bound, also the bit of the cube's number that gives its value."`
	Variable cnf.Lit   `column:"variable" help:"Its variable in partition.cnf."`
	Node     *aig.Node `column:"node" help:"The gate, in Construction 2. Otherwise null."`
	Inputs   []int     `column:"inputs" help:"The positions of the inputs that it reads, from 0. Empty for a gate or a bound."`
	Table    *string   `column:"truth_table" help:"Its value on each assignment to those inputs, row 0 first. The first input is the row's lowest bit."`
	Bound    *string   `column:"bound" help:"low or high, for a bit of an interval's bound, most significant first. Otherwise null."`
}

// SelectorsFooter describes a partitioning.
type SelectorsFooter struct {
	// Problem identifies the miter, its clauses and the rule together. Cubes and
	// results carry it, and solved cubes are cached under it.
	Problem digest.Sum `json:"problem"`
	Formula digest.Sum `json:"formula"`
	Kind    string     `json:"kind"`
	// Label is the partitioning's name in tables, such as "4+4".
	Label  string `json:"label"`
	Ranges int64  `json:"ranges"`
	// Cubes is 0 when reduce has settled the question.
	Cubes int64 `json:"cubes"`
}

// Selectors is the partition stage's table.
var Selectors = Table[Selector, SelectorsFooter]{File{Partition, "selectors.parquet"}, "A variable whose value helps to name a cube."}

// Problem is the reduced miter with the rule that splits it into cubes.
type Problem struct {
	Circuit Circuit
	Rule    partition.Rule
	// Variables are the rule's variables in partition.cnf.
	Variables partition.Variables
	SelectorsFooter
}

// ProblemFiles are what [LoadProblem] reads.
func ProblemFiles() []File { return append(Reduced.Files(), Selectors.File) }

// Literals returns the unit clauses that confine partition.cnf to a cube.
func (p Problem) Literals(cube partition.Cube) []cnf.Lit { return p.Rule.Literals(p.Variables, cube) }

// ReadFormula reads the problem's partition.cnf.
func (p Problem) ReadFormula(dir Dir) (*cnf.Formula, error) { return PartitionCNF.Read(dir, p.Formula) }

// Store writes the partitioning. It derives the footer, but for the kind and the label.
func (p Problem) Store(dir Dir, formula *cnf.Formula) error {
	var writer errgroup.Group
	writer.Go(func() error { return PartitionCNF.Write(dir, formula) })
	p.Formula, p.Ranges = formula.Digest(), p.Rule.Ranges
	p.Problem, p.Cubes = p.digest(), p.cubes()
	rows := make([]Selector, len(p.Variables))
	for j, variable := range p.Variables {
		rows[j] = Selector{Selector: int32(j), Variable: variable}
		switch {
		case p.Ranges > 0 && j < len(rows)/2:
			rows[j].Bound = new("low")
		case p.Ranges > 0:
			rows[j].Bound = new("high")
		case p.Rule.OverGates():
			rows[j].Node = &p.Rule.Selectors[j].Gate
		default:
			rows[j].Inputs, rows[j].Table = p.Rule.Selectors[j].Inputs, new(aig.Word(p.Rule.Selectors[j].Table).String())
		}
	}
	return cmp.Or(Selectors.Write(dir, p.SelectorsFooter, slices.Values(rows)), writer.Wait())
}

// LoadProblem reads the reduced miter and its partitioning, and checks that they belong together.
func LoadProblem(dir Dir) (Problem, error) {
	circuit, err := Reduced.Load(dir)
	if err != nil {
		return Problem{}, err
	}
	footer, rows, err := Selectors.Read(dir)
	if err != nil {
		return Problem{}, err
	}
	p := Problem{Circuit: circuit, Rule: partition.Rule{Inputs: circuit.Graph.Inputs(), Ranges: footer.Ranges}, SelectorsFooter: footer}
	for _, row := range rows {
		p.Variables = append(p.Variables, row.Variable)
		switch {
		case row.Node != nil:
			p.Rule.Selectors = append(p.Rule.Selectors, partition.Selector{Gate: *row.Node})
		case row.Table != nil:
			table, err := partition.ParseFunction(*row.Table)
			if err != nil {
				return Problem{}, Selectors.Damaged(dir, err)
			}
			p.Rule.Selectors = append(p.Rule.Selectors, partition.Selector{Inputs: row.Inputs, Table: table})
		}
	}
	if p.digest() != footer.Problem || p.cubes() != footer.Cubes {
		return Problem{}, Selectors.Stale(dir)
	}
	return p, nil
}

func (p Problem) cubes() int64 {
	if p.Circuit.Settled {
		return 0
	}
	return p.Rule.Cubes()
}

func (p Problem) digest() digest.Sum {
	rule := fmt.Sprint(p.Circuit.Settled, p.Rule.Ranges, p.Variables)
	for _, s := range p.Rule.Selectors {
		rule += fmt.Sprint(";", s.Gate, s.Inputs, s.Table)
	}
	return digest.Of(string(p.Circuit.Sum), string(p.Formula), rule)
}
