package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/version"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/parse"
)

// Verified is a certificate that holds for some files. Its fields are as in a summary.
type Verified struct {
	Version     string              `json:"version"`
	Verdict     miter.Verdict       `json:"verdict"`
	Certified   bool                `json:"certified"`
	Certificate *schema.Certificate `json:"certificate"`
	Trusted     []string            `json:"trusted"`
	Checked     *schema.Checked     `json:"checked"`
	Assumptions []miter.Assumption  `json:"assumptions"`
}

// Verify reads the circuits afresh, and checks the certificate in a folder against them. It uses no other artifact, and writes nothing.
func Verify(ctx context.Context, dir schema.Dir, files parse.Stage) (v Verified, err error) {
	checked, err := files.Checked()
	if err != nil {
		return v, err
	}
	observed, err := files.Observe(ctx)
	if err != nil {
		return v, err
	}
	checked.Others = files.Others(observed)
	var opened [2]*os.File
	for i, file := range [...]schema.File{schema.ProofCNF, schema.ProofLRAT} {
		if opened[i], err = os.Open(file.In(dir)); errors.Is(err, fs.ErrNotExist) {
			return v, fmt.Errorf("there is no %s; `lecast check --certify` writes it for circuits that are equivalent, and --out names another folder", file.In(dir))
		} else if err != nil {
			return v, err
		}
		defer opened[i].Close()
	}
	var subject claim.Subject
	if subject.Named, _, err = files.Load(ctx); err != nil {
		return v, err
	}
	if subject.Induction, err = schema.LoadInduction(dir); err != nil {
		return v, err
	}

	var c claim.Claim
	question, err := subject.Question()
	if err == nil {
		c, err = claim.Of(question).Matching(opened[0])
	}
	if err != nil {
		return v, fmt.Errorf("%s is rejected: %w; give verify the files and the flags that check had, in the same order", opened[0].Name(), err)
	}
	stats, err := c.Check(ctx, opened[1])
	if err != nil {
		return v, fmt.Errorf("%s is rejected: %w", opened[1].Name(), err)
	}

	v = Verified{Version: version.String(), Verdict: miter.Equivalent, Certified: true, Checked: &checked}
	v.Certificate, v.Assumptions = &schema.Certificate{Steps: stats.Steps, Bytes: stats.Bytes}, append([]miter.Assumption{}, subject.Reading.Assumptions...)
	v.Certificate.Shows, v.Trusted = subject.Scope()
	return v, nil
}
