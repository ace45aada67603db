package schema

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// shape is how many values a row has in a column.
type shape int

const (
	required shape = iota
	nullable
	list
)

// column is a field of a row type.
type column struct {
	Name, Help string
	field      int
	shape      shape
	codec      codec
}

func columnsOf(row reflect.Type) []column {
	columns := make([]column, row.NumField())
	for i := range columns {
		field := row.Field(i)
		c, element := column{Name: field.Tag.Get("column"), Help: field.Tag.Get("help"), field: i}, field.Type
		switch element.Kind() {
		case reflect.Pointer:
			c.shape, element = nullable, element.Elem()
		case reflect.Slice:
			c.shape, element = list, element.Elem()
		}
		if c.codec = codecs[element.Kind()]; c.codec == nil || c.Name == "" {
			panic(fmt.Sprintf("schema: %s.%s cannot be a column", row, field.Name))
		}
		columns[i] = c
	}
	return columns
}

func (c column) node() schema.Node {
	switch c.shape {
	case nullable:
		return c.codec.node(c.Name, parquet.Repetitions.Optional)
	case list:
		elements := schema.FieldList{c.codec.node("element", parquet.Repetitions.Required)}
		repeated := schema.MustGroup(schema.NewGroupNode("list", parquet.Repetitions.Repeated, elements, -1))
		return schema.MustGroup(schema.NewGroupNodeLogical(c.Name, parquet.Repetitions.Required, schema.FieldList{repeated}, schema.NewListLogicalType(), -1))
	}
	return c.codec.node(c.Name, parquet.Repetitions.Required)
}

func (c column) path() string {
	if c.shape == list {
		return c.Name + ".list.element"
	}
	return c.Name
}

// codec moves a column between a slice of rows and a Parquet column chunk.
type codec interface {
	sqlType() string
	node(name string, repetition parquet.Repetition) schema.Node
	write(c column, chunk file.ColumnChunkWriter, rows reflect.Value) error
	read(c column, chunk file.ColumnChunkReader, rows reflect.Value) error
}

var (
	bigint = physical[int64]{"bigint", parquet.Types.Int64, schema.NoLogicalType{}, reflect.Value.Int, reflect.Value.SetInt}
	// Every integer is stored signed: Arrow gets the statistics of unsigned ones wrong.
	codecs = map[reflect.Kind]codec{
		reflect.Bool:    physical[bool]{"boolean", parquet.Types.Boolean, schema.NoLogicalType{}, reflect.Value.Bool, reflect.Value.SetBool},
		reflect.Float64: physical[float64]{"double", parquet.Types.Double, schema.NoLogicalType{}, reflect.Value.Float, reflect.Value.SetFloat},
		reflect.Int:     bigint,
		reflect.Int64:   bigint,
		reflect.Int32: physical[int32]{"integer", parquet.Types.Int32, schema.NoLogicalType{},
			func(v reflect.Value) int32 { return int32(v.Int()) },
			func(v reflect.Value, n int32) { v.SetInt(int64(n)) }},
		reflect.Uint32: physical[int32]{"integer", parquet.Types.Int32, schema.NoLogicalType{},
			func(v reflect.Value) int32 { return int32(v.Uint()) },
			func(v reflect.Value, n int32) { v.SetUint(uint64(n)) }},
		reflect.String: physical[parquet.ByteArray]{"varchar", parquet.Types.ByteArray, schema.StringLogicalType{},
			// A port's name can be in any encoding, and DuckDB refuses a file with bad UTF-8.
			func(v reflect.Value) parquet.ByteArray {
				text := strings.ToValidUTF8(v.String(), "\uFFFD")
				return unsafe.Slice(unsafe.StringData(text), len(text)) // Arrow only reads it
			},
			func(v reflect.Value, text parquet.ByteArray) { v.SetString(string(text)) }},
	}
)

// physical is the codec of one Parquet type.
type physical[T any] struct {
	name    string
	stored  parquet.Type
	logical schema.LogicalType
	get     func(reflect.Value) T
	set     func(reflect.Value, T)
}

// batch is the number of values that go to or from Arrow at a time.
const batch = 1024

type batchWriter[T any] interface {
	WriteBatch(values []T, defined, repeated []int16) (int64, error)
}

type batchReader[T any] interface {
	ReadBatch(size int64, values []T, defined, repeated []int16) (levels int64, read int, err error)
}

func (p physical[T]) sqlType() string { return p.name }

func (p physical[T]) node(name string, repetition parquet.Repetition) schema.Node {
	return schema.MustPrimitive(schema.NewPrimitiveNodeLogical(name, repetition, p.logical, p.stored, -1, -1))
}

// write spells each row in Parquet's levels: defined is 0 for a null or an empty
// list, and repeated is 1 for each element of a list but the first.
func (p physical[T]) write(c column, chunk file.ColumnChunkWriter, rows reflect.Value) error {
	values := make([]T, 0, min(rows.Len(), batch))
	var defined, repeated []int16
	for i := range rows.Len() {
		if max(len(values), len(defined)) >= batch {
			if _, err := chunk.(batchWriter[T]).WriteBatch(values, defined, repeated); err != nil {
				return err
			}
			values, defined, repeated = values[:0], defined[:0], repeated[:0]
		}
		switch field := rows.Index(i).Field(c.field); {
		case c.shape == required:
			values = append(values, p.get(field))
		case c.shape == nullable && field.IsNil():
			defined = append(defined, 0)
		case c.shape == nullable:
			values, defined = append(values, p.get(field.Elem())), append(defined, 1)
		case field.Len() == 0:
			defined, repeated = append(defined, 0), append(repeated, 0)
		default:
			for j := range field.Len() {
				values, defined, repeated = append(values, p.get(field.Index(j))), append(defined, 1), append(repeated, int16(min(j, 1)))
			}
		}
	}
	_, err := chunk.(batchWriter[T]).WriteBatch(values, defined, repeated)
	return err
}

func (p physical[T]) read(c column, chunk file.ColumnChunkReader, rows reflect.Value) error {
	reader, ok := chunk.(batchReader[T])
	if !ok {
		return fmt.Errorf("it is not of type %s", p.name)
	}
	values, defined, repeated := make([]T, batch), make([]int16, batch), make([]int16, batch)
	row := -1
	for chunk.HasNext() {
		levels, _, err := reader.ReadBatch(batch, values, defined, repeated)
		if err != nil {
			return err
		}
		next := 0
		for i := range levels {
			if repeated[i] == 0 {
				row++
			}
			if c.shape != required && defined[i] == 0 {
				continue
			}
			p.set(c.slot(rows.Index(row).Field(c.field)), values[next])
			next++
		}
	}
	if row+1 != rows.Len() {
		return errors.Join(errors.New("it has too few values"), chunk.Err())
	}
	return chunk.Err()
}

// slot returns where a field's next value goes.
func (c column) slot(field reflect.Value) reflect.Value {
	switch c.shape {
	case nullable:
		field.Set(reflect.New(field.Type().Elem()))
		return field.Elem()
	case list:
		field.Grow(1)
		field.SetLen(field.Len() + 1)
		return field.Index(field.Len() - 1)
	}
	return field
}
