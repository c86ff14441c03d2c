//go:build first

package scene

import "errors"

// The first module's views have no raster, and merely importing image/png would link its decoder.
func (Image) png() ([]byte, error) {
	return nil, errors.ErrUnsupported
}
