package sweep_test

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/lecast/lecast/internal/cube/certificate"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/testkit"
)

// certified sweeps with a record. If that proves every pair, it returns the proof as the checker has accepted it.
func certified(t *testing.T, m miter.Miter, p sweep.Params) (sweep.Result, []byte) {
	t.Helper()
	c, path := claim.Of(m), filepath.Join(t.TempDir(), "fragment")
	p.Record = sweep.Record{Ledger: proof.NewLedger(t.TempDir(), c), Names: proof.OwnNames(m.Graph)}
	defer p.Record.Ledger.Close()
	result, err := sweep.Miter(t.Context(), m, p)
	if err != nil {
		t.Fatal(err)
	}
	if verdict(result) != miter.Equivalent {
		return result, nil
	}
	if err := p.Record.Ledger.Store(path, p.Record.Ledger.Conclude(proof.Remainder{})); err != nil {
		t.Fatal(err)
	}
	fragment, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	joining, err := certificate.Join(certificate.Parts{Whole: c, Sweep: io.NewSectionReader(bytes.NewReader(fragment), 0, int64(len(fragment)))})
	if err = cmp.Or(err, joining.Write(t.Context(), &text)); err != nil {
		t.Fatal(err)
	}
	if _, err := c.Check(t.Context(), bytes.NewReader(text.Bytes())); err != nil {
		t.Fatal(err)
	}
	return result, text.Bytes()
}

func TestARecordedSweepCertifiesJustWhatBruteForceProves(t *testing.T) {
	methods := map[miter.Method]int{}
	for seed := range seeds(120) {
		random := testkit.Random(seed)
		m := randomMiter(random, 10, 150, 4)
		if seed%2 == 1 {
			m = testkit.PlantInside(random, m, testkit.Word(random, 10))
		}
		for range seed / 2 % 3 {
			m.Constraints = append(m.Constraints, aig.Lit(random.IntN(2*m.Graph.Nodes())))
		}
		result, text := certified(t, m, sweep.Params{Seed: uint64(seed)})
		if isEquivalent := len(testkit.Counterexamples(m)) == 0; isEquivalent != (text != nil) || isEquivalent != (result.Counterexample == nil) {
			t.Errorf("seed %d: brute force says %v, and the sweep %s", seed, isEquivalent, verdict(result))
		}
		for _, outcome := range result.Outcomes {
			methods[outcome.Method]++
		}
	}
	if methods[sweep.ByCut] == 0 || methods[sweep.BySAT] == 0 || methods[sweep.BySim] > 0 {
		t.Error(methods)
	}
}

func TestARecordDoesNotDependOnJobs(t *testing.T) {
	for name, m := range map[string]miter.Miter{
		"hard proofs that share lemmas": glue(sorter(t, gen.Bubble, 4, 4), sorter(t, gen.Pancake, 4, 4)),
		"waves wide enough to skim":     randomMiter(testkit.Random(1), 200, 4000, 400),
	} {
		_, one := certified(t, m, sweep.Params{Jobs: 1})
		if _, four := certified(t, m, sweep.Params{Jobs: 4}); one == nil || !bytes.Equal(one, four) {
			t.Errorf("%s: the proofs have %d and %d bytes", name, len(one), len(four))
		}
	}
}
