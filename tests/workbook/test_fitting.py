from designkit.output.workbook.fitting import lines_needed, longest_word


def test_a_column_has_room_for_a_number_with_the_unit_tied_to_it():
    price = "735.2\N{NO-BREAK SPACE}COP/kWh"
    assert longest_word(f"up to {price}\nor less") == len(price)
    assert lines_needed(price, longest_word(price)) == 1
