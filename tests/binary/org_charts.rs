//! Org charts as offices keep them: in workbooks, with a column for each level, and with labels of several columns.

use std::io::{Cursor, Write};

use serde_json::{Value, json};
use zip::write::SimpleFileOptions;

use crate::lists::family;
use crate::support::{Reply, Service, in_project, run};

/// `workbooks/write.py` has written these.
fn workbook(name: &str) -> Vec<u8> {
    std::fs::read(in_project(&format!("tests/binary/workbooks/{name}.xlsx"))).unwrap()
}

/// The least that a workbook has, around these rows.
fn workbook_of(rows: &str, after_rows: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: &str| {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    };
    add("xl/workbook.xml", r#"<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>"#);
    add(
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="1" Type="x/worksheet" Target="s.xml"/></Relationships>"#,
    );
    add("xl/s.xml", &format!("<x:worksheet><x:sheetData>{rows}</x:sheetData>{after_rows}</x:worksheet>"));
    archive.finish().unwrap().into_inner()
}

fn row_of(cells: &[&str]) -> String {
    let cells: Vec<String> = cells.iter().map(|cell| format!("<c t='inlineStr'><is><t>{cell}</t></is></c>")).collect();
    format!("<row>{}</row>", cells.concat())
}

fn messages(reply: &Reply) -> String {
    let answer = reply.json();
    let warnings = answer["warnings"].as_array().unwrap_or_else(|| panic!("{answer}"));
    warnings.iter().map(|warning| warning["message"].as_str().unwrap()).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_list_of_staff_becomes_a_chart_with_names_titles_and_an_assistant() {
    let file = in_project("examples/formats/staff.xlsx");
    let output = run(&["tree", &file, "--columns", "label:Name+Title"], "");
    let drawing: Value = serde_json::from_slice(&output.stdout).unwrap();
    let aide = &drawing["nodes"][1];
    assert_eq!(
        [&aide["id"], &aide["label"], &aide["assistant"]],
        [&json!("0002"), &json!("Jon Aldous\nExecutive Assistant"), &json!(true)]
    );
    // Only the column of ids shows leading zeros.
    assert_eq!([&drawing["edges"][0]["source"], &drawing["edges"][0]["target"]], ["0001", "0002"]);
    assert_eq!(drawing["nodes"].as_array().unwrap().len(), 11);
}

#[test]
fn cells_are_read_as_they_are_shown() {
    let service = Service::start(&[]);
    let root = "R & \"D\",\nboth";
    let children = ["29 Feb 2024", "25.60%", "SUM", "0.3", "_x0041_"].map(|label| format!("{root}>{label}"));
    assert_eq!(family(&service.post("tree", workbook("cells"))), format!("{root}, {}", children.join(", ")));

    let reading = "<row><c><v>1</v></c><c/><c t='inlineStr'><is><t>山田</t><rPh><t>ヤマダ</t></rPh></is></c></row>";
    let body = workbook_of(&(row_of(&["id", "parent", "label"]) + reading), "");
    assert_eq!(family(&service.post("tree?from=csv", body)), "山田");
}

#[test]
fn a_position_keeps_the_digits_that_its_cell_hides() {
    let drawing = Service::start(&[]).post("route?columns=sheet:places", workbook("cells")).json();
    assert_eq!([&drawing["nodes"][0]["x"], &drawing["nodes"][0]["y"]], [10.25, 1234.5]);
}

#[test]
fn the_first_sheet_that_is_understood_is_read_with_its_merged_cells() {
    let service = Service::start(&[]);
    let reply = service.post("tree", workbook("units"));
    assert_eq!(
        family(&reply),
        "Product, Product>Design, Design>Research, Design>Brand, Product>Quality, Sales, Sales>Europe, \
        Europe>Research, Legal"
    );
    for expected in [r#"only the sheet "Units" was read, and not "Read me";"#, "Units in 2026", "as `levels`", "D7"] {
        assert!(messages(&reply).contains(expected), "{expected}: {}", messages(&reply));
    }
    assert_eq!(family(&service.post("tree?columns=sheet:Old", workbook("units"))), "old");

    let rows = [["id", "parent"], ["a", ""], ["b", "a"], ["c", ""]].map(|cells| row_of(&cells)).concat();
    let body = workbook_of(&rows, "<mergeCells><mergeCell ref='B3:B1048576'/></mergeCells>");
    assert_eq!(family(&service.post("tree", body)), "a, a>b, a>c");
}

#[test]
fn errors_name_the_sheet_and_the_row() {
    let service = Service::start(&[]);
    for (sheet, row) in [("Faults", 7), ("Gap", 5)] {
        let problem = service.post(&format!("tree?columns=sheet:{sheet}"), workbook("cells")).json();
        let detail = problem["detail"].as_str().unwrap();
        assert!(detail.starts_with(&format!("in the sheet \"{sheet}\", row {row}: ")), "{detail}");
        assert_eq!(problem["line"], row);
    }
    assert!(service.post("tree?columns=sheet:None", workbook("cells")).body.contains("Places"));
}

#[test]
fn a_workbook_is_bounded_before_it_is_spelt_out() {
    let service = Service::start(&[]);
    let header = row_of(&["id", "parent"]);
    let far_corner = header.clone() + &row_of(&["a"]) + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
    assert!(service.post("tree", workbook_of(&far_corner, "")).body.contains("row 1048576"));

    let diagonal =
        format!("<row>{}</row>", "<c><v>1</v></c>".repeat(5000)) + &"<row><c><v>1</v></c></row>".repeat(5000);
    assert_eq!(service.post("tree", workbook_of(&diagonal, "")).json()["code"], "too-large");
    let repeated = row_of(&[&"x".repeat(100_000)]) + &row_of(&["", "y"]).repeat(1000);
    let merged = "<mergeCells><mergeCell ref='A1:A1001'/></mergeCells>";
    assert_eq!(service.post("tree", workbook_of(&repeated, merged)).json()["code"], "too-large");

    let small_service = Service::start(&["--max-body-bytes", "10000"]);
    assert_eq!(small_service.post("tree", workbook_of(&" ".repeat(10_000), "")).json()["code"], "body-too-large");
}

#[test]
fn a_damaged_workbook_is_refused_or_read_whole() {
    let service = Service::start(&[]);
    let whole = workbook("units");
    let expected = family(&service.post("tree", &whole));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let mut damaged = whole.clone();
        damaged[random.usize(..whole.len())] ^= random.u8(1..);
        let reply = service.post("tree", damaged);
        assert!(reply.status / 100 == 4 || family(&reply) == expected, "{}", reply.body);
    }
    assert!(service.post("tree", &whole[..whole.len() - 30]).body.contains("workbook is damaged"));
}

#[test]
fn levels_give_the_same_tree_however_they_are_written() {
    let service = Service::start(&[]);
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..40 {
        // Each node in preorder, as its path. Names repeat under different parents.
        let mut paths = vec![vec![0]];
        for _ in 0..random.usize(1..20) {
            let mut path = paths.last().unwrap().clone();
            if path.len() < 4 && random.bool() {
                path.push(0);
            } else {
                path.truncate(random.usize(1..=path.len()));
                *path.last_mut().unwrap() += 1;
            }
            paths.push(path);
        }
        let name = |number: &usize| format!("u{number}");
        let last_two = |path: &Vec<usize>| path[path.len().saturating_sub(2)..].iter().map(name).collect::<Vec<_>>();
        let expected: Vec<String> = paths.iter().map(|path| last_two(path).join(">")).collect();

        let (has_blanks, has_only_leaves, is_ragged) = (random.bool(), random.bool(), random.bool());
        let mut text = "A,B B,C,D\n".to_owned();
        let mut above: &[usize] = &[];
        for (place, path) in paths.iter().enumerate() {
            if has_only_leaves && paths.get(place + 1).is_some_and(|next| next.len() > path.len()) {
                continue;
            }
            let mut cells: Vec<String> = path.iter().map(name).collect();
            if has_blanks {
                cells[..path.iter().zip(above).take_while(|(own, other)| own == other).count()].fill(String::new());
            }
            if !is_ragged {
                cells.resize(4, String::new());
            }
            text += &(cells.join(",") + "\n");
            above = path;
        }
        // A bare plus reaches the service as a space.
        for list in ["A+B+B+C+D", "A%2BB%20B%2BC%2BD"] {
            let reply = service.post(&format!("tree?columns=levels:{list}"), &text);
            assert_eq!((family(&reply), messages(&reply)), (expected.join(", "), String::new()), "{text}");
        }
    }
}

#[test]
fn a_row_may_pass_a_level_or_be_a_member_of_its_unit() {
    let service = Service::start(&[]);
    let reply = service.post("tree?columns=levels:A+B+C", "A,B,C\nx,y,z\nx,,w\nTotal,,\n");
    assert_eq!(family(&reply), "x, x>y, y>z, x>w");
    assert_eq!(reply.json()["edges"][2]["minLength"], 2);
    assert_eq!(reply.header("haichi-warnings").replace(' ', ""), "input-guessed,input-skipped");

    let people = "Unit,Name,Title\nShop,Ada,Head\n,Vacant,\n,Vacant,\n";
    let reply = service.post("tree?columns=levels:Unit,label:Name+Title", people);
    assert_eq!(family(&reply), "Shop, Shop>Ada\nHead, Shop>Vacant, Shop>Vacant");
}

#[test]
fn only_columns_that_plainly_nest_are_taken_for_levels() {
    let service = Service::start(&[]);
    for (text, expected) in [
        ("Land,Kreis,Ort,Leute\nA,B,c,1\nA,B,d,2\nA,E,f,3\n", "A, A>B, B>c, B>d, A>E, E>f"),
        ("Who,Where,Region\nc,B,A\nd,B,A\nf,E,A\n", "A, A>B, B>c, B>d, A>E, E>f"),
        ("Level1,Level2\nA,b\n,c\n", "A, A>b, A>c"),
    ] {
        let reply = service.post("tree", text);
        assert_eq!(family(&reply), expected);
        assert!(messages(&reply).contains("as `levels`"));
    }
    for text in [
        "Caller,Callee\na,b\na,c\nb,d\n",
        "Caller,Callee,Note\na,b,p\na,b,q\nb,c,r\nb,c,s\n",
        "Region,Product,Colour\nN,a,red\nN,b,blue\nS,a,blue\nS,b,red\n",
        "Who,What,When\na,b,c\nd,e,f\n",
        "A,B,c\nA,B,d\nA,E,f\n",
    ] {
        assert_eq!(service.post("tree", text).status, 400, "{text}");
    }
}

#[test]
fn a_label_of_several_columns_leaves_them_their_other_meanings() {
    let service = Service::start(&[]);
    for text in ["Name,Title,Manager\nAda,Head,\nBen,,Ada\n", "id,Name,Title,Manager\n1,Ada,Head,\n2,Ben,,Ada\n"] {
        assert_eq!(family(&service.post("tree?columns=label:Name+Title", text)), "Ada\nHead, Ada\nHead>Ben");
    }
    assert_eq!(family(&service.post("tree?columns=label:A%2BB", "id,parent,A,B,A+B\n1,,a,b,sum\n")), "sum");
}

#[test]
fn named_points_become_named_tiles() {
    let drawing = Service::start(&[]).post("grid", "name,x,y\nAsh,0,0\nElm,9,1\n").json();
    assert_eq!([&drawing["stats"]["method"], &drawing["nodes"][1]["label"]], ["tiles", "Elm"]);
}

#[test]
fn optional_columns_are_honoured_where_they_can_be_and_never_refused() {
    let service = Service::start(&[]);
    let reply = service.post("tree", "id;parent;assistant;minLength\nr;;;\na;r;Yes;\nb;r;Ms Day;2\nc;r;no;far\n");
    let drawing = reply.json();
    assert_eq!([&drawing["nodes"][1]["assistant"], &drawing["edges"][1]["minLength"]], [&json!(true), &json!(2)]);
    assert!(messages(&reply).ends_with(r#""assistant=Ms Day", "minLength=far""#));

    let branches = "source;target;length\nr;a;0,5\nr;b;2\n";
    assert_eq!(service.post("tree", branches).json()["edges"][0]["length"], 0.5);
    assert!(messages(&service.post("flow", branches)).contains("the column length"));

    let drawing = service.post("grid?columns=value:Rain", "name,x,y,Rain\na,0,0,1.5\nb,9,9,\n").json();
    assert_eq!([&drawing["nodes"][0]["value"], &drawing["nodes"][1]["value"]], [&json!(1.5), &Value::Null]);
}
