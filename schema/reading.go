package schema

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// ReadingJSON has what parse assumed, and where the circuits are neither 0 nor 1.
var ReadingJSON = File{Parse, "reading.json"}

// about ties a JSON artifact to the miter that parse made.
type about struct {
	FormatVersion int        `json:"format_version"`
	Miter         digest.Sum `json:"miter"`
}

type readingFile struct {
	about
	miter.Reading
	// MachineSums makes the bytes of this file stand for the machines too.
	MachineSums []digest.Sum `json:"machines,omitempty"`
	NetsNote    netsNote     `json:"nets"`
}

// StoreReading writes that of the parsed miter with the given digest.
func StoreReading(dir Dir, parsed digest.Sum, reading miter.Reading) error {
	reading.Assumptions = append([]miter.Assumption{}, reading.Assumptions...)
	file := readingFile{about: about{FormatVersion, parsed}, Reading: reading}
	var err error
	if file.NetsNote, err = storeNets(dir, parsed, reading.Nets); err != nil {
		return err
	}
	for i, files := range Machines {
		if i < len(reading.Machines) {
			file.MachineSums = append(file.MachineSums, "")
			file.MachineSums[i], err = files.store(dir, reading.Machines[i])
		} else {
			err = errors.Join(files.Gates.Remove(dir), files.Ports.Remove(dir), files.Registers.Remove(dir))
		}
		if err != nil {
			return err
		}
	}
	return storeJSON(dir, ReadingJSON, file)
}

// LoadReading returns that of the parsed circuit, without its machines.
func LoadReading(dir Dir, parsed Circuit) (miter.Reading, error) {
	file, err := loadReading(dir, parsed)
	return file.Reading, err
}

func loadReading(dir Dir, parsed Circuit) (readingFile, error) {
	file, err := loadJSON[readingFile](dir, ReadingJSON)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return readingFile{Reading: inferReading(parsed)}, nil
	case err == nil && file.Miter != parsed.Sum:
		err = ReadingJSON.Stale(dir)
	case err == nil && !file.Fits(parsed.Miter):
		err = ReadingJSON.Damaged(dir, errors.New("it does not fit the gates beside it"))
	}
	return file, err
}

// inferReading is for a folder of the first release, which recorded none.
func inferReading(c Circuit) miter.Reading {
	assumptions := []miter.Assumption{}
	unnamed := func(p miter.Port) bool { return p.Name == "" || p.Name != p.RightName }
	if !c.Ready && slices.ContainsFunc(slices.Concat(c.Inputs, c.Outputs), unnamed) {
		assumptions = append(assumptions, miter.Order.Assume("some ports are matched by order"))
	}
	if len(c.Constraints) > 0 {
		assumptions = append(assumptions, miter.Constraint.Assume("the verdict covers only the input words that satisfy every constraint"))
	}
	if !c.Ready && slices.ContainsFunc(c.Inputs, func(p miter.Port) bool { return p.Latch }) {
		assumptions = append(assumptions, miter.Start.Assume("matched latches are taken to start equal"))
	}
	return miter.Reading{Assumptions: assumptions}
}

// Checked names the files that a verdict is about.
type Checked struct {
	Left CheckedFile `json:"left"`
	// Right is null for a ready miter.
	Right *CheckedFile `json:"right"`
	// Others has each further file that decided how those were read: libraries, listed and included files, and Yosys.
	Others []CheckedFile `json:"others,omitempty"`
}

// CheckedFile has a path as the user gave it, and the hash of the file's bytes.
type CheckedFile struct {
	Path   string     `json:"path"`
	SHA256 digest.Sum `json:"sha256"`
}

// CheckedJSON belongs to no stage and is never cached, since names are no part of a result.
var CheckedJSON = File{Name: "checked.json"}

type checkedFile struct {
	about
	Checked
}

// Store records the files as those that parse last read.
func (c Checked) Store(dir Dir) error {
	parsed, err := Parsed.Ports.Footer(dir)
	if err != nil {
		return err
	}
	return storeJSON(dir, CheckedJSON, checkedFile{about{FormatVersion, parsed.Miter}, c})
}

// LoadChecked returns nil unless the files of the parsed miter with the given digest are on record.
func LoadChecked(dir Dir, parsed digest.Sum) *Checked {
	if file, err := loadJSON[checkedFile](dir, CheckedJSON); err == nil && file.Miter == parsed {
		return &file.Checked
	}
	return nil
}
