package option

import (
	"reflect"
	"strings"
)

// FieldsOf returns the fields of a struct that are not zero, by their keys in JSON. It serves the
// public packages, whose promised structs have a field for each option that they began with.
func FieldsOf(record any) Values {
	values := Values{}
	for field, value := range reflect.ValueOf(record).Fields() {
		if key := keyOf(field); key != "" && !value.IsZero() {
			values[key] = reflect.Indirect(value).Interface()
		}
	}
	return values
}

// SetField sets the field with a key in JSON, and reports whether the struct that record points to has one.
func SetField(record any, key string, value any) bool {
	for field, target := range reflect.ValueOf(record).Elem().Fields() {
		if keyOf(field) != key {
			continue
		}
		if target.Kind() == reflect.Pointer {
			target.Set(reflect.New(field.Type.Elem()))
		}
		reflect.Indirect(target).Set(reflect.ValueOf(value))
		return true
	}
	return false
}

func keyOf(field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return strings.TrimPrefix(key, "-")
}
