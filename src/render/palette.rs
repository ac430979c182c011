//! Colours that stay distinct under the common kinds of colour blindness (Okabe and Ito).

/// Blue, orange, green, purple, sky blue, vermilion and yellow.
pub(super) const OKABE_ITO: [&str; 7] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
