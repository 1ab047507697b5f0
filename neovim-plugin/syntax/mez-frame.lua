require("mez.syntax")("mez-frame")
