package schema

import (
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// GateBalance is a row of balance.parquet.
type GateBalance struct {
	Node        aig.Node   `column:"node" help:"The node of reduce/gates.parquet."`
	Side        miter.Side `column:"side" help:"left, right or both."`
	Layer       int32      `column:"layer" help:"The longest path from an input, in gates."`
	Probability float64    `column:"probability" help:"The share of random words on which the gate is 1."`
	Signature   int64      `column:"signature" help:"The same for gates that were equal, or opposite, on all those words."`
}

// BalanceFooter says how good the probabilities are.
type BalanceFooter struct {
	Miter   digest.Sum `json:"miter"`
	Epsilon float64    `json:"epsilon"`
	Delta   float64    `json:"delta"`
	Words   int64      `json:"words"`
}

// Balances is the balance stage's table.
var Balances = Table[GateBalance, BalanceFooter]{File{Balance, "balance.parquet"}, "A gate of the reduced miter."}

// LoadCandidates reads the gates as Construction 2 sees them.
func LoadCandidates(dir Dir) ([]partition.Candidate, BalanceFooter, error) {
	var candidates []partition.Candidate
	footer, err := Balances.Scan(dir, func(row GateBalance) error {
		candidates = append(candidates, partition.Candidate{Node: row.Node, Side: row.Side, Probability: row.Probability, Signature: row.Signature})
		return nil
	})
	return candidates, footer, err
}
