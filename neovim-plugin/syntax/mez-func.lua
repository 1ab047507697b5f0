require("mez.syntax")("mez-func")
