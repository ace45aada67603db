package schema

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/digest"
)

// Proof is the folder of a certificate. Aggregate writes it.
const Proof Stage = "proof"

// The certificate. It has an induction only if registers were followed from step to step.
var (
	ProofCNF       = File{Proof, "miter.cnf"}
	ProofLRAT      = File{Proof, "proof.lrat"}
	ProofInduction = File{Proof, "induction.json"}
)

// Reduce's part of a certificate: its steps, and what they lead to.
var (
	SweepProof = File{Reduce, "sweep.proof"}
	SweepJSON  = File{Reduce, "sweep.json"}
)

// UncertifiedMaySucceed is the warning of a run that wanted a certificate, and is undecided.
const UncertifiedMaySucceed = "--certify uses only the provers that can write a proof, so a run without it may succeed"

// Certificate is what a summary says of one.
type Certificate struct {
	// Shows completes the sentence "it shows …".
	Shows string `json:"shows"`
	// Steps and Bytes are of proof.lrat.
	Steps int64 `json:"steps"`
	Bytes int64 `json:"bytes"`
}

// Swept ties the sweep's proof to the miters before and after it.
type Swept struct {
	// Names has a literal of the whole claim for each node of the reduced miter's.
	Names     proof.Names      `json:"names"`
	Induction *claim.Induction `json:"induction"`
}

type sweptFile struct {
	about
	Swept
}

// Store records it for a reduced miter.
func (s Swept) Store(dir Dir, reduced digest.Sum) error {
	return storeCompactJSON(dir, SweepJSON, sweptFile{about{FormatVersion, reduced}, s})
}

// LoadSwept reads that of a reduced miter.
func LoadSwept(dir Dir, reduced Circuit) (Swept, error) {
	file, err := loadJSON[sweptFile](dir, SweepJSON)
	if err == nil && file.Miter != reduced.Sum {
		err = SweepJSON.Stale(dir)
	}
	return file.Swept, err
}

type inductionFile struct {
	about
	claim.Induction
}

// StoreInduction writes that of the parsed miter or, for nil, removes any.
func StoreInduction(dir Dir, parsed digest.Sum, induction *claim.Induction) error {
	if induction == nil {
		return ProofInduction.Remove(dir)
	}
	return storeCompactJSON(dir, ProofInduction, inductionFile{about{FormatVersion, parsed}, *induction})
}

// LoadInduction returns nil if the certificate has none.
func LoadInduction(dir Dir) (*claim.Induction, error) {
	file, err := loadJSON[inductionFile](dir, ProofInduction)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return &file.Induction, err
}

// WithdrawCertificate removes its files.
func WithdrawCertificate(dir Dir) error {
	return errors.Join(ProofLRAT.Remove(dir), ProofCNF.Remove(dir), ProofInduction.Remove(dir))
}

// Section opens an artifact for reading in any order. The caller closes the file.
func (f File) Section(dir Dir) (*io.SectionReader, *os.File, error) {
	file, err := f.open(dir)
	if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return io.NewSectionReader(file, 0, info.Size()), file, nil
}
