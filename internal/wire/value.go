package wire

import "reflect"

// Value carries what v points to, which is made of exported fields, pointers, lists, maps, numbers,
// text and flags. Unlike JSON it keeps infinities apart from NaN, and it is many times as fast to read.
func Value(c *Codec, v any) { c.value(reflect.ValueOf(v).Elem()) }

func (c *Codec) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float64:
		number := v.Float()
		c.Float64(&number)
		v.SetFloat(number)
	case reflect.Int:
		number := int(v.Int())
		c.Int(&number)
		v.SetInt(int64(number))
	case reflect.String:
		text := v.String()
		c.String(&text)
		v.SetString(text)
	case reflect.Bool:
		v.SetBool(c.flag(v.Bool()))
	case reflect.Pointer:
		if c.flag(!v.IsNil()) {
			if c.Reading {
				v.Set(reflect.New(v.Type().Elem()))
			}
			c.value(v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			c.value(v.Field(i))
		}
	case reflect.Slice:
		if rows, ok := reflect.TypeAssert[*[][]float64](v.Addr()); ok {
			c.rows(rows)
			return
		}
		if n := c.Length(v.Len()); c.Reading && n > 0 {
			v.Grow(n)
			v.SetLen(n)
		}
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			c.value(v.Index(i))
		}
	case reflect.Map:
		c.entries(v)
	default:
		panic("wire: cannot carry a " + v.Type().String())
	}
}

// entries carries a map, in any order.
func (c *Codec) entries(v reflect.Value) {
	count, entry := c.Length(v.Len()), v.MapRange()
	if c.Reading && count > 0 {
		v.Set(reflect.MakeMap(v.Type()))
	}
	for range count {
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		if !c.Reading && entry.Next() {
			key.SetIterKey(entry)
			value.SetIterValue(entry)
		}
		c.value(key)
		c.value(value)
		if c.Reading {
			v.SetMapIndex(key, value)
		}
	}
}

// rows carries the bulk of a sweep without reflection, and reads many rows into one allocation.
func (c *Codec) rows(rows *[][]float64) {
	var room []float64
	List(c, rows, func(c *Codec, row *[]float64) {
		if n := c.Length(len(*row)); c.Reading && n > 0 {
			if len(room) < n {
				room = make([]float64, max(n, min(n*len(*rows), len(c.Data)/8)))
			}
			*row, room = room[:n:n], room[n:]
		}
		for i := range *row {
			c.Float64(&(*row)[i])
		}
	})
}

func (c *Codec) flag(set bool) bool {
	var b uint8
	if set {
		b = 1
	}
	Byte(c, &b)
	return b == 1
}
