//! The style sheets of a user's SVG, matched as resvg matches them.

use resvg::usvg::roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, Element, PseudoClass, StyleSheet};

const TOO_MANY: &str = "has too many styles";
/// At each error the parser counts the lines from the start.
const MOST_PARSING_STEPS: usize = 500_000_000;
/// Each selector in a list gets a copy of the rule's declarations.
const MOST_DECLARATIONS: usize = 1_000_000;

/// The text of each sheet. The error follows the words "the figure".
pub fn texts(document: &Document) -> Result<Vec<String>, &'static str> {
    let mut texts = Vec::new();
    for style in document.descendants().filter(|node| node.has_tag_name("style")) {
        texts.push(style.children().filter(Node::is_text).filter_map(|child| child.text()).collect::<String>());
    }
    let count = |marks: &[char]| texts.iter().map(|text| text.matches(marks).count()).sum::<usize>();
    let length: usize = texts.iter().map(String::len).sum();
    let parsing_steps = length.saturating_mul(count(&['{', '}', ',', ';']));
    if parsing_steps > MOST_PARSING_STEPS || count(&[',']).saturating_mul(count(&[':'])) > MOST_DECLARATIONS {
        return Err(TOO_MANY);
    }
    Ok(texts)
}

pub struct FigureStyles<'a> {
    sheet: StyleSheet<'a>,
    /// The most that matching one element can take.
    steps: f64,
}

impl<'a> FigureStyles<'a> {
    /// `depth` is that of the deepest element.
    pub fn new(texts: &'a [String], depth: usize) -> Self {
        let mut sheet = StyleSheet::new();
        for text in texts {
            sheet.parse_more(text);
        }
        let mut steps = 0.0;
        for rule in &sheet.rules {
            // Each part of a selector but the last may be tried on every ancestor. `>` and `+` have two spaces, and no choice.
            let selector = rule.selector.to_string();
            let combinators = selector.matches(" > ").count() + selector.matches(" + ").count();
            let choices = selector.matches(' ').count().saturating_sub(2 * combinators);
            steps += selector.len() as f64 * (depth as f64).powf(choices as f64);
        }
        Self { sheet, steps }
    }

    /// Refuses to match so many elements, if that would take more than about a second.
    pub fn check(&self, elements: f64) -> Result<(), &'static str> {
        const MOST_STEPS: f64 = 1e9;
        if self.steps * elements > MOST_STEPS { Err(TOO_MANY) } else { Ok(()) }
    }

    /// All that may apply to an element: its attributes, its `style`, and the rules that match it.
    pub fn properties(&self, element: Node<'a, 'a>) -> Vec<Declaration<'a>> {
        let mut properties = Vec::new();
        for attribute in element.attributes() {
            if attribute.name() == "style" {
                properties.extend(DeclarationTokenizer::from(attribute.value()));
            } else {
                properties.push(Declaration { name: attribute.name(), value: attribute.value(), important: false });
            }
        }
        for rule in self.sheet.rules.iter().filter(|rule| rule.selector.matches(&StyledElement(element))) {
            properties.extend(&rule.declarations);
        }
        properties
    }
}

struct StyledElement<'a>(Node<'a, 'a>);

impl Element for StyledElement<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
