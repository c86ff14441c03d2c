package lang

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// Decode returns the text in a file, which may be UTF-8 or UTF-16, without its byte order mark.
func Decode(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return decodeUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return decodeUTF16(data[2:], binary.BigEndian)
	}
	// Without a mark, UTF-16 shows in the zero half of every ASCII character.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(data)/4:
		return decodeUTF16(data, binary.LittleEndian)
	case zeros[0] > len(data)/4:
		return decodeUTF16(data, binary.BigEndian)
	}
	return string(bytes.TrimPrefix(data, []byte("\ufeff")))
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text := string(utf16.Decode(units))
	if len(data)%2 == 1 {
		// Half a character: the file was cut short, which must not pass unseen.
		text += "\ufffd"
	}
	return text
}
