package schema

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"reflect"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/lecast/lecast/internal/system/atomicfile"
)

const (
	versionKey = "lecast.format_version"
	footerKey  = "lecast.footer"
	// groupRows bounds the memory that writing or scanning a table takes.
	groupRows = 1 << 15
)

// Table is a Parquet artifact with rows of type Row, and a Footer.
type Table[Row, Footer any] struct {
	File
	// Help says what one row is.
	Help string
}

// Write stores the table atomically, one row group at a time.
func (t Table[Row, Footer]) Write(dir Dir, footer Footer, rows iter.Seq[Row]) error {
	columns := columnsOf(reflect.TypeFor[Row]())
	var nodes schema.FieldList
	for _, c := range columns {
		nodes = append(nodes, c.node())
	}
	root := schema.MustGroup(schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1))
	facts, err := json.Marshal(footer)
	if err != nil {
		return err
	}
	meta := metadata.NewKeyValueMetadata()
	if err := errors.Join(meta.Append(versionKey, strconv.Itoa(FormatVersion)), meta.Append(footerKey, string(facts))); err != nil {
		return err
	}
	properties := parquet.NewWriterProperties(
		parquet.WithCompression(compress.Codecs.Snappy),
		// Without dictionaries, the same rows always give the same bytes.
		parquet.WithDictionaryDefault(false),
		// One page a chunk: Arrow's reader overwrites the strings it has just returned when it turns a page.
		parquet.WithDataPageSize(1<<30),
		// With version 1 pages, Arrow copies its whole buffer for each few nulls or list items.
		parquet.WithDataPageVersion(parquet.DataPageV2),
	)

	return atomicfile.Write(t.In(dir), func(w io.Writer) (err error) {
		defer recoverArrow(&err)
		writer := file.NewParquetWriter(w, root, file.WithWriterProps(properties), file.WithWriteMetadata(meta))
		var group []Row
		for row := range rows {
			if len(group) == cap(group) {
				// Long strides leave less garbage than those of append.
				group = slices.Grow(group, min(max(7*len(group), 64), groupRows-len(group)))
			}
			if group = append(group, row); len(group) == groupRows {
				if err := writeGroup(writer, columns, reflect.ValueOf(group)); err != nil {
					return err
				}
				group = group[:0]
			}
		}
		if len(group) > 0 {
			if err := writeGroup(writer, columns, reflect.ValueOf(group)); err != nil {
				return err
			}
		}
		return writer.Close()
	})
}

// writeGroup closes the group itself, because Arrow drops the error when it does so.
func writeGroup(writer *file.Writer, columns []column, rows reflect.Value) error {
	group := writer.AppendRowGroup()
	for _, c := range columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := errors.Join(c.codec.write(c, chunk, rows), chunk.Close()); err != nil {
			return err
		}
	}
	return group.Close()
}

// recoverArrow turns Arrow's panics, on a full disk or a damaged page, into errors.
func recoverArrow(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

// Read returns the whole table.
func (t Table[Row, Footer]) Read(dir Dir) (Footer, []Row, error) {
	var rows []Row
	footer, err := t.Scan(dir, func(row Row) error {
		rows = append(rows, row)
		return nil
	})
	return footer, rows, err
}

// Footer reads only the footer.
func (t Table[Row, Footer]) Footer(dir Dir) (Footer, error) { return t.Scan(dir, nil) }

// Scan calls visit on each row, without holding the table in memory.
func (t Table[Row, Footer]) Scan(dir Dir, visit func(Row) error) (Footer, error) {
	var footer Footer
	source, err := t.open(dir)
	if err != nil {
		return footer, err
	}
	defer source.Close()
	reader, version, err := openParquet(source)
	if err != nil {
		return footer, t.Damaged(dir, err)
	}
	if version > FormatVersion {
		return footer, fmt.Errorf("%s has format %d, and this lecast reads up to %d; upgrade lecast", t.In(dir), version, FormatVersion)
	}
	if err := json.Unmarshal([]byte(footerValue(reader, footerKey)), &footer); err != nil {
		return footer, t.Damaged(dir, err)
	}
	columns := columnsOf(reflect.TypeFor[Row]())
	var rows []Row
	for g := 0; visit != nil && g < reader.NumRowGroups(); g++ {
		group := reader.RowGroup(g)
		size := group.NumRows()
		if size < 0 || size > groupRows {
			return footer, t.Damaged(dir, fmt.Errorf("a row group claims %d rows", size))
		}
		rows = slices.Grow(rows[:0], int(size))[:size]
		clear(rows)
		if err := readGroup(reader, group, columns, reflect.ValueOf(rows)); err != nil {
			return footer, t.Damaged(dir, err)
		}
		for _, row := range rows {
			if err := visit(row); err != nil {
				return footer, err
			}
		}
	}
	return footer, nil
}

func openParquet(source parquet.ReaderAtSeeker) (reader *file.Reader, version int, err error) {
	defer recoverArrow(&err)
	if reader, err = file.NewParquetReader(source); err != nil {
		return nil, 0, err
	}
	if version, err = strconv.Atoi(footerValue(reader, versionKey)); err != nil {
		return nil, 0, errors.New("its footer gives no lecast format version")
	}
	return reader, version, nil
}

func footerValue(reader *file.Reader, key string) string {
	if value := reader.MetaData().KeyValueMetadata().FindValue(key); value != nil {
		return *value
	}
	return ""
}

func readGroup(reader *file.Reader, group *file.RowGroupReader, columns []column, rows reflect.Value) (err error) {
	defer recoverArrow(&err)
	for _, c := range columns {
		index := reader.MetaData().Schema.ColumnIndexByName(c.path())
		if index < 0 && c.shape == nullable {
			continue // an earlier release did not have the column
		}
		if index < 0 {
			return fmt.Errorf("it has no column %q", c.Name)
		}
		chunk, err := group.Column(index)
		if err == nil {
			err = c.codec.read(c, chunk, rows)
		}
		if err != nil {
			return fmt.Errorf("column %q: %w", c.Name, err)
		}
	}
	return nil
}
