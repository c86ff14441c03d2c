package plot

import (
	"saltus/core/study"
	"saltus/internal/wire"
)

// EncodeColumns packs columns for DecodeColumns. Packs may be joined end to end.
func EncodeColumns(columns []study.Column) []byte {
	var c wire.Codec
	for i := range columns {
		carryColumn(&c, &columns[i])
	}
	return c.Data
}

// DecodeColumns unpacks what EncodeColumns made.
func DecodeColumns(data []byte) (columns []study.Column, err error) {
	c := wire.Codec{Data: data, Reading: true}
	for len(c.Data) > 0 {
		var column study.Column
		carryColumn(&c, &column)
		columns = append(columns, column)
	}
	return columns, c.Err
}

func carryColumn(c *wire.Codec, column *study.Column) {
	c.Float64(&column.Value)
	c.String(&column.Status)
	c.String(&column.Message)
	c.String(&column.Regime)
	c.Int(&column.Order)
	c.Int(&column.Section)
	wire.List(c, &column.Extinct, (*wire.Codec).String)
	wire.List(c, &column.Before, carryState)
	wire.List(c, &column.After, carryState)
	carryState(c, &column.Rest)
}

func carryState(c *wire.Codec, state *[]float64) { wire.List(c, state, (*wire.Codec).Float64) }
