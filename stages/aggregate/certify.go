package aggregate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/cube/certificate"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/lrat"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// certify says what a verdict takes on trust. If a certificate is wanted, "equivalent" stands only once that is written and checked.
func (e evidence) certify(ctx context.Context, job stages.Job, summary *schema.Summary) error {
	isWanted := e.problem.Circuit.Certify && !job.Trial
	if job.In == job.Out {
		// An earlier verdict must not outlive its certificate, nor be there if this one fails.
		withdraw := schema.WithdrawCertificate
		if isWanted {
			withdraw = schema.WithdrawVerdict
		}
		if err := withdraw(job.Out); err != nil {
			return err
		}
	}
	switch {
	case summary.Verdict == miter.Undecided && isWanted:
		summary.Warnings = append(summary.Warnings, schema.UncertifiedMaySucceed)
	case summary.Verdict != miter.Equivalent:
	case isWanted:
		return e.writeCertificate(ctx, job, summary)
	default:
		summary.Trusted = append(claim.AlwaysTrusted(), "lecast's provers, and any solver that it has run")
	}
	return nil
}

func (e evidence) writeCertificate(ctx context.Context, job stages.Job, summary *schema.Summary) error {
	swept, err := schema.LoadSwept(job.In, e.problem.Circuit)
	if err != nil {
		return err
	}
	subject := claim.Subject{Named: e.parsed.Named, Induction: swept.Induction}
	if swept.Induction != nil {
		if subject.Reading.Machines, err = schema.LoadMachines(job.In, e.parsed); err != nil {
			return err
		}
	}
	question, err := subject.Question()
	if err != nil {
		return err
	}
	sweep, file, err := schema.SweepProof.Section(job.In)
	if err != nil {
		return err
	}
	defer file.Close()
	parts := certificate.Parts{Whole: claim.Of(question), Sweep: sweep, Reduced: e.problem.Circuit.Miter, Names: swept.Names}
	if e.problem.Cubes > 0 {
		proofs, err := schema.OpenCubeProofs(job.In, e.shards)
		if err != nil {
			return err
		}
		defer proofs.Close()
		if err := e.addCubes(job, &parts, proofs); err != nil {
			return err
		}
	}
	joining, err := certificate.Join(parts)
	if err != nil {
		return err
	}

	stats, err := writeChecked(ctx, job.Out, joining)
	if err = cmp.Or(err, schema.StoreInduction(job.Out, e.parsed.Sum, swept.Induction)); err != nil {
		return errors.Join(fmt.Errorf("no certificate, and so no verdict: %w", err), schema.WithdrawCertificate(job.Out))
	}
	summary.Certified, summary.Certificate = true, &schema.Certificate{Steps: stats.Steps, Bytes: stats.Bytes}
	summary.Certificate.Shows, summary.Trusted = subject.Scope()
	return nil
}

func (e evidence) addCubes(job stages.Job, parts *certificate.Parts, proofs *schema.CubeProofs) error {
	encoding, err := schema.Variables.Footer(job.In)
	refutedParts := e.refutedParts()
	parts.Style, parts.Rule, parts.Scratch = encoding.Style, e.problem.Rule, job.Out.Folder(schema.Proof)
	parts.Leaves = func(cube partition.Cube) []split.Path {
		if e.results[cube].Status == solver.Unsat {
			return []split.Path{nil}
		}
		return split.Leaves(refutedParts[cube])
	}
	parts.Open = func(piece certificate.Piece) (*io.SectionReader, error) { return proofs.Open(piece.Name()) }
	parts.Progress = func(done int64) { job.Progress.Count("cubes' proofs", done, e.problem.Cubes) }
	return err
}

// writeChecked sends the proof to its file and through the checker at once. The file appears only if the checker accepts it.
func writeChecked(ctx context.Context, dir schema.Dir, joining certificate.Joining) (stats lrat.Stats, err error) {
	err = atomicfile.Write(schema.ProofLRAT.In(dir), func(file io.Writer) error {
		toCheck, checked := io.Pipe()
		var group errgroup.Group
		group.Go(func() error {
			err := cmp.Or(joining.Write(ctx, io.MultiWriter(checked, file)), atomicfile.Write(schema.ProofCNF.In(dir), joining.Claim.Write))
			checked.CloseWithError(err)
			return err
		})
		var flaw error
		if stats, flaw = joining.Claim.Check(ctx, toCheck); flaw != nil {
			flaw = fmt.Errorf("the checker rejects it: %w; please report this fault", flaw)
		}
		toCheck.CloseWithError(flaw)
		return cmp.Or(group.Wait(), ctx.Err(), flaw)
	})
	return stats, err
}
