package schema

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/atomicfile"
)

// CubeProofs is the archive of a shard's refutations: a file for each piece, not compressed, so that it can be read in place.
func (s Shard) CubeProofs() File {
	if s.Whole() {
		return File{Solve, "proofs.zip"}
	}
	return File{Solve, fmt.Sprintf("proofs-"+shardName+".zip", s.Index, s.Count)}
}

// StoreCubeProofs copies some files of a folder into the archive. It removes one that is damaged, so that its cube is solved again.
func (s Shard) StoreCubeProofs(dir Dir, folder string, names iter.Seq[string]) error {
	return atomicfile.Write(s.CubeProofs().In(dir), func(w io.Writer) error {
		archive := zip.NewWriter(w)
		for name := range names {
			if err := addCubeProof(archive, folder, name); err != nil {
				return err
			}
		}
		return archive.Close()
	})
}

func addCubeProof(archive *zip.Writer, folder, name string) error {
	section, file, err := File{Name: name}.Section(Dir(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is missing; the same command solves that cube again", filepath.Join(folder, name))
	} else if err != nil {
		return err
	}
	defer file.Close()
	if err := proof.Intact(section); err != nil {
		return errors.Join(fmt.Errorf("%s: %w; the same command solves that cube again", file.Name(), err), os.Remove(file.Name()))
	}
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
	if err == nil {
		_, err = io.Copy(w, section)
	}
	return err
}

// CubeProofs finds the refutations in the archives of some shards.
type CubeProofs struct {
	files  []*os.File
	byName map[string]*io.SectionReader
}

// OpenCubeProofs lists them all. The caller closes the result.
func OpenCubeProofs(dir Dir, shards []Shard) (*CubeProofs, error) {
	p := &CubeProofs{byName: map[string]*io.SectionReader{}}
	for _, shard := range shards {
		if err := p.add(dir, shard.CubeProofs()); err != nil {
			p.Close()
			return nil, err
		}
	}
	return p, nil
}

func (p *CubeProofs) add(dir Dir, f File) error {
	section, file, err := f.Section(dir)
	if err != nil {
		return err
	}
	p.files = append(p.files, file)
	archive, err := zip.NewReader(section, section.Size())
	for i := 0; err == nil && i < len(archive.File); i++ {
		var offset int64
		offset, err = archive.File[i].DataOffset()
		p.byName[archive.File[i].Name] = io.NewSectionReader(file, offset, int64(archive.File[i].CompressedSize64))
	}
	if err != nil {
		return f.Damaged(dir, err)
	}
	return nil
}

// Open returns one by its name.
func (p *CubeProofs) Open(name string) (*io.SectionReader, error) {
	if section := p.byName[name]; section != nil {
		return section, nil
	}
	return nil, errors.New("it is missing; run `lecast solve` again")
}

// Close closes the archives.
func (p *CubeProofs) Close() {
	for _, file := range p.files {
		file.Close()
	}
}
