package schema

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Net is a row of nets.parquet.
type Net struct {
	Side     miter.Side `column:"side" help:"left or right."`
	Name     string     `column:"name" help:"Its name in that file."`
	Node     aig.Node   `column:"node" help:"The node of parse/gates.parquet that carries its value."`
	Inverted bool       `column:"inverted" help:"Whether the value is the complement of the node."`
}

// Nets is there only if a file names its gates.
var Nets = Table[Net, PairingsFooter]{File{Parse, "nets.parquet"}, "A named net that gates drive."}

// netsNote ties the table to the reading, whose bytes then stand for it in the cache.
type netsNote struct {
	Table     digest.Sum         `json:"table,omitempty"`
	Numbering [2]miter.Numbering `json:"numbering"`
}

var bothSides = [2]miter.Side{miter.Left, miter.Right}

func storeNets(dir Dir, parsed digest.Sum, nets [2]miter.Nets) (note netsNote, err error) {
	note.Numbering = [2]miter.Numbering{nets[0].Numbering, nets[1].Numbering}
	if nets[0].Len()+nets[1].Len() == 0 {
		return note, Nets.Remove(dir)
	}
	err = Nets.Write(dir, PairingsFooter{Miter: parsed}, func(yield func(Net) bool) {
		for k, side := range nets {
			for i := range side.Len() {
				if l := side.Lit(i); !yield(Net{bothSides[k], side.Name(i), l.Node(), l.Inverted()}) {
					return
				}
			}
		}
	})
	if err == nil {
		note.Table, err = digest.File(Nets.In(dir))
	}
	return note, err
}

// LoadNets returns the left's and the right's, in the parsed circuit.
func LoadNets(dir Dir, parsed Circuit) (nets [2]miter.Nets, err error) {
	file, err := loadReading(dir, parsed)
	nets[0].Numbering, nets[1].Numbering = file.NetsNote.Numbering[0], file.NetsNote.Numbering[1]
	if err != nil || file.NetsNote.Table == "" {
		return nets, err
	}
	footer, err := Nets.Scan(dir, func(row Net) error {
		if row.Node >= parsed.Graph.End() {
			return Nets.Stale(dir)
		}
		nets[aig.Const(row.Side == miter.Right)].Add(row.Name, row.Node.Lit().NotIf(row.Inverted))
		return nil
	})
	if err == nil && footer.Miter != parsed.Sum {
		err = Nets.Stale(dir)
	}
	return nets, err
}
