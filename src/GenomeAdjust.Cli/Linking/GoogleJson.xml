<!-- The types that Google's library reads and writes by reflection, which the compiler would leave out. -->
<linker>
  <assembly fullname="Google.Apis.Auth">
    <type fullname="Google.Apis.Auth.JsonWeb*" />
    <type fullname="Google.Apis.Auth.GoogleJsonWebSignature/Header" />
    <type fullname="Google.Apis.Auth.GoogleJsonWebSignature/Payload" />
    <type fullname="Google.Apis.Auth.OAuth2.*Parameters*" />
    <type fullname="Google.Apis.Auth.OAuth2.*Request" />
    <type fullname="Google.Apis.Auth.OAuth2.*Response" />
  </assembly>
</linker>
