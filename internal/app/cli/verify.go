package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

func verifyCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "verify [LEFT [RIGHT]]",
		Short: "Check the certificate that --certify wrote, against the circuits",
		Long: `Check the certificate that --certify wrote, against the circuits.

It reads the circuits again, rebuilds proof/miter.cnf, and checks proof/proof.lrat
with code that shares nothing with the provers. Give it the flags that say how
the circuits are read, such as --lib and --tie. With no files it takes those, and
the files, from the config.

Exit codes: 0 the certificate holds, 2 it is rejected or cannot be read.`,
		Example: "  lecast check a.aig b.aig --certify\n  lecast verify a.aig b.aig",
		Args:    arguments(0, 2),
		RunE: func(command *cobra.Command, args []string) (err error) {
			var file pipeline.File
			if (len(args) == 0 || command.Flags().Changed("config")) && f.hasConfig(command) {
				if file, err = pipeline.Read(f.config); err != nil {
					return err
				}
			}
			c, err := f.configFor(args, file.Settings)
			if err != nil {
				return err
			}
			v, err := pipeline.Verify(command.Context(), f.dir(), c.Parse)
			if err != nil {
				return err
			}
			if f.json {
				return printJSON(command.OutOrStdout(), v)
			}
			var p page
			fmt.Fprintln(&p, "verified")
			p.addSubject(v.Checked, v.Assumptions)
			p.addCertificate(*v.Certificate, v.Trusted, f.dir())
			p.add("version", v.Version)
			_, err = io.WriteString(command.OutOrStdout(), p.String())
			return err
		},
	}
	f.addConfig(command)
	return command
}

func (p *page) addCertificate(c schema.Certificate, trusted []string, dir schema.Dir) {
	p.add("certified", fmt.Sprintf("yes: %s shows %s (%s steps, %.1f MB)", schema.ProofLRAT.In(dir), c.Shows, units.Whole(c.Steps), float64(c.Bytes)/1e6))
	for _, item := range trusted {
		p.add("trusts", item)
	}
}
