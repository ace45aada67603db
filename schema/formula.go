package schema

import (
	"io"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
)

// Formula is a DIMACS artifact.
type Formula struct{ File }

// The gates alone; with the miter's clauses; and with the selectors' definitions too.
var (
	TemplateCNF  = Formula{File{Encode, "template.cnf"}}
	MiterCNF     = Formula{File{Encode, "miter.cnf"}}
	PartitionCNF = Formula{File{Partition, "partition.cnf"}}
)

// Write stores a formula atomically.
func (f Formula) Write(dir Dir, formula *cnf.Formula) error {
	return atomicfile.Write(f.In(dir), func(w io.Writer) error { return formula.Write(w) })
}

// Read returns the formula if it has the expected digest. One changed literal
// could otherwise turn into a false proof.
func (f Formula) Read(dir Dir, expected digest.Sum) (*cnf.Formula, error) {
	file, err := f.open(dir)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	formula, err := cnf.Read(file)
	if err != nil {
		return nil, f.Damaged(dir, err)
	}
	if formula.Digest() != expected {
		return nil, f.Stale(dir)
	}
	return formula, nil
}

// Variable is a row of variables.parquet.
type Variable struct {
	Variable cnf.Lit    `column:"variable" help:"The DIMACS variable."`
	Node     *aig.Node  `column:"node" help:"The node of reduce/gates.parquet that it equals. Null for a variable that compares two outputs."`
	Side     miter.Side `column:"side" help:"left, right or both."`
}

// VariablesFooter describes the encoding.
type VariablesFooter struct {
	Miter   digest.Sum `json:"miter"`
	Formula digest.Sum `json:"formula"`
	Style   cnf.Style  `json:"encoding"`
}

// Variables maps miter.cnf back to the circuits.
var Variables = Table[Variable, VariablesFooter]{File{Encode, "variables.parquet"}, "A variable of miter.cnf."}

// LoadEncoder returns an encoder that carries on from miter.cnf.
func LoadEncoder(dir Dir, c Circuit) (*cnf.Encoder, error) {
	footer, err := Variables.Footer(dir)
	if err != nil {
		return nil, err
	}
	if footer.Miter != c.Sum {
		return nil, Variables.Stale(dir)
	}
	formula, err := MiterCNF.Read(dir, footer.Formula)
	if err != nil {
		return nil, err
	}
	encoder := cnf.NewEncoder(c.Graph, footer.Style, formula)
	_, err = Variables.Scan(dir, func(row Variable) error {
		if row.Node == nil {
			return nil
		}
		if *row.Node >= c.Graph.End() {
			return Variables.Stale(dir)
		}
		encoder.Variables[*row.Node] = row.Variable
		return nil
	})
	return encoder, err
}
