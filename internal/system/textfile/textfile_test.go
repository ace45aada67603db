package textfile

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"
)

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a file")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(text))
	writer.Close()
	return packed.String()
}

func wide[Unit uint16 | rune](order binary.ByteOrder, units []Unit) string {
	data, _ := binary.Append(nil, order, units)
	return string(data)
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	const text = "a: é\n\nb: 1\n"
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	marked, bare := utf16.Encode([]rune("\ufeff"+crlf)), utf16.Encode([]rune(text))
	for name, saved := range map[string]string{
		"plain": text, "mark": "\ufeff" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"),
		"CRCRLF": strings.ReplaceAll(crlf, "\n", "\r\n"), "DOS end": text + "\x1a", "Latin-1": strings.ReplaceAll(text, "é", "\xe9"),
		"UTF-16LE": wide(binary.LittleEndian, marked), "UTF-16BE": wide(binary.BigEndian, marked),
		"bare UTF-16LE": wide(binary.LittleEndian, bare), "bare UTF-16BE": wide(binary.BigEndian, bare),
		"UTF-32LE": wide(binary.LittleEndian, []rune("\ufeff"+text)), "UTF-32BE": wide(binary.BigEndian, []rune("\ufeff"+text)),
		"gzip": gzipped(crlf), "two gzip members": gzipped(text[:4]) + gzipped(text[4:]),
	} {
		for _, read := range []func(string, int64) ([]byte, error){Read, Head} {
			if got, err := read(save(t, saved), 1000); string(got) != text || err != nil {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

func TestBinaryAIGERIsNotAltered(t *testing.T) {
	const aiger = "aig 3 2 0 1 1\n6\n\r\n\xff\x00\r\x1a"
	for _, saved := range []string{aiger, gzipped(aiger)} {
		if got, err := Read(save(t, saved), 1000); string(got) != aiger || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

func TestRefusalsNameTheFile(t *testing.T) {
	packed := gzipped("text")
	for path, want := range map[string]string{
		t.TempDir():                       "folder",
		os.DevNull:                        "device",
		save(t, strings.Repeat("x", 101)): "limit is 100",
		save(t, gzipped(strings.Repeat("x", 101))): "limit of 100",
		save(t, packed[:len(packed)-3]):            "cut short",
		save(t, packed[:len(packed)-8]+"12345678"): "damaged",
		save(t, "\ufeffaig 1 1 0 1 0\n2\n"):        "saved as text",
	} {
		if _, err := Read(path, 100); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Read(filepath.Join(t.TempDir(), "absent"), 100); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}
}

func TestABombTakesNoMemory(t *testing.T) {
	path := save(t, strings.Repeat(gzipped(strings.Repeat("\n", 1<<20)), 4000))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(path, 1<<40)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 16<<20 {
		t.Errorf("got %v, after allocating %d bytes", err, used)
	}
}
