text_of = repr
